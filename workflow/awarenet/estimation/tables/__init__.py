"""The tables that set estimates side by side: by question, by group and by factor."""
