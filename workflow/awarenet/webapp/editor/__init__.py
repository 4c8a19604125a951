"""A survey's questionnaire and plain settings as a form, and the way back to its files."""
