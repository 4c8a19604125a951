"""Households and their members: which tables belong together, and what members take from their household."""
