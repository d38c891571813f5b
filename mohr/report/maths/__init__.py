"""Mathematics as a tree of boxes, and one writer for each notation."""
