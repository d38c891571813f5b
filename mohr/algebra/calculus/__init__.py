"""The functions that diagrams are made of, and their integrals."""
