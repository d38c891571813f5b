"""Statics, the primary system and the force method."""
