"""What stages hand on: typed records, and the pandera schema of each table."""
