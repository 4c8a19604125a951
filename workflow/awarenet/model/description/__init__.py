"""Descriptions of a model: its summary, its structural checks, its equations and the text that is printed."""
