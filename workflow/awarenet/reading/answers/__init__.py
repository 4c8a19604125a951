"""From cells to answers, and the checks that they must pass."""
