"""One writer for each format, all from the one document model."""
