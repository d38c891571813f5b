"""Shapes, piecewise diagrams, the table look-up and its terms. Knows no structures."""
