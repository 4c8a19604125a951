"""Indicators, their intervals and their joint draws."""
