"""DataFrames, documents and figures. They read the terms and compute no mechanics."""
