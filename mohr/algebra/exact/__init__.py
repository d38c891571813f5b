"""Exact arithmetic: ratios of polynomials in symbols, roots, sines and π."""
