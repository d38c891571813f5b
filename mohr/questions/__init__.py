"""What is asked of a solved structure: values, curves, extremes, inverses and sweeps."""
