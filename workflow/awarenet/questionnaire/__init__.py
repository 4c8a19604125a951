"""What is asked: the typed definition, the file that a user writes, the shipped ones, and XLSForms."""
