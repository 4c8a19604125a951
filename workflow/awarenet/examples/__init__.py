"""Seeded generators of the invented examples."""
