"""Figures and pages. They only read the tables that the other stages wrote."""
