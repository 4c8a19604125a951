"""The model engine, which derives everything from one YAML file.

Each of these imports only from those after it:
`model`, `control`, `description`, `equilibria`, `solvers`, `definition`.
"""
