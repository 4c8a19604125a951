"""The questionnaire editor, which shows a survey's questionnaire and main settings as a form.

`opening` builds the form from the survey's files, and `form_parsing` reads it back from the browser. `changes` turns
the differences between the two into new data for the files, and `writing` saves them.
"""
