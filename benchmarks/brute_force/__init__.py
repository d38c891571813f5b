"""A plane-frame solver in floats, with stepped trains and enumerated cable states.

It reads a model's tables in plain numbers, and imports nothing from mohr.
"""
