"""Optimal control: the problem, its solution, and its adjoint system in LaTeX."""
