"""The screens. Each module turns requests into calls on the rest of the package, and fills a template."""
