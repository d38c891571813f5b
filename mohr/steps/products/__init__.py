"""The product of two states, row by row, in each method."""
