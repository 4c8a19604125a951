"""R0, the steady states and their stability, and the fit to a prevalence."""
