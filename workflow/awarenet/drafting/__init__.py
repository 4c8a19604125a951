"""Draft a first questionnaire from the files in a survey's folder. `draft.py` is the entry point."""
