"""Systems of linear equations, in either arithmetic."""
