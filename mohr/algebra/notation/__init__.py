"""Expressions as people type them, and as text again."""
