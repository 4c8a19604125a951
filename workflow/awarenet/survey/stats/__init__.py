"""Design-based statistics of a survey that has been read."""
