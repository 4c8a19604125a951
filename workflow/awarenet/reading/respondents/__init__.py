"""Decide who counts: rows that are not respondents, duplicates, corrections, the design and quality flags."""
