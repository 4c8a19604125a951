"""Join a survey to a model: uncertainty, the fit to a place, sensitivity and scenarios."""
