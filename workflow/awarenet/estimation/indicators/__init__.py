"""What is estimated. `registry.py` lists the indicators of nets and malaria tests."""
