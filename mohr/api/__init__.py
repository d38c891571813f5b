"""The public classes: thin, documented and typed. No mechanics and no layout."""
