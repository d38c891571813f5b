"""Marks a person's claims and hand tables, and finds their slips."""
