"""Figures. They are drawn on a `Canvas`, which matplotlib or Typst then sets."""
