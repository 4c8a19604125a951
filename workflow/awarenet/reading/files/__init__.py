"""Open each kind of file as sheets of text. This step does not use the survey's questionnaire."""
