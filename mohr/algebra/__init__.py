"""Values in, arithmetic (exact or float), tidy results out. Knows no mechanics."""
