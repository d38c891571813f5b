"""The parts of documents: a file for each kind of content."""
