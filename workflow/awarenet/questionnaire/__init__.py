"""Questionnaires: their typed definition, the YAML file that a user writes, the shipped ones, and XLSForms."""
