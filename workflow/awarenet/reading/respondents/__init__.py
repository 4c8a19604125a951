"""Who counts: stray rows, duplicates, corrections, the design and quality flags."""
