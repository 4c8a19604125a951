"""The function of each stage. `study/stages.py` says which is which."""
