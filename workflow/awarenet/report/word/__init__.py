"""The report as a Word file, made from the very page that the browser shows."""
