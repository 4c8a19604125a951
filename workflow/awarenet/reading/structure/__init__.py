"""Decide what each table of a survey holds. `deciding.py` is the one step that `check`, `draft` and the web app use."""
