"""A person's own table of products: read in its layout, and marked row by row."""
