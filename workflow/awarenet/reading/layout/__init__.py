"""A sheet's header, its tool, and which column is which question."""
