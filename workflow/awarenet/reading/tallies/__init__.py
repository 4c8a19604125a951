"""Read tallies, in which a team with paper forms gives the count of each answer."""
