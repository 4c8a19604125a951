"""Reproduce the four papers from their printed parameters."""
