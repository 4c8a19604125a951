"""Solutions of a model over time, without noise (ODE) and with it (SDE)."""
