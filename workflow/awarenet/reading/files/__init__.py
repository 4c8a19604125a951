"""Open each kind of file as sheets of text, knowing nothing of the questionnaire."""
