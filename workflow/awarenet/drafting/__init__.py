"""Write a first questionnaire from what a survey's folder holds. `draft.py` gives the order."""
