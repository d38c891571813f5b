"""Equilibrium, the primary system, the force method, and the questions put to it."""
