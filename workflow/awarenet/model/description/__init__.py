"""What is said of a model: its summary, its checks, its equations and their wording."""
