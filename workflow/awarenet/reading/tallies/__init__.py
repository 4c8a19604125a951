"""Counts of each answer, from teams whose forms are on paper."""
