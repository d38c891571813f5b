"""Figures. Each is a `Drawing`, which `formats/` writes as SVG, for Typst or to matplotlib."""
