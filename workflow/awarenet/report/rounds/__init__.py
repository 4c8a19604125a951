"""Two rounds of a survey, compared: the changes, their figures, and a page and a Word file for each pair."""
