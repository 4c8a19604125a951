"""A model file, checked and compiled into arithmetic."""
