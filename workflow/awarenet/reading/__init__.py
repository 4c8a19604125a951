"""From a folder to checked answers. `steps.read_survey` gives the order."""
