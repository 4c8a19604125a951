"""The model engine: everything here is derived from one YAML file."""
