"""Those who could use a net and do not: who they are, their reasons, and their beliefs beside those of users."""
