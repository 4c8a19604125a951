"""Read a survey and estimate from it. Nothing here knows the models."""
