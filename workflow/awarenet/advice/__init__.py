"""Nets or awareness: a programme's options, from the model that has met the trials."""
