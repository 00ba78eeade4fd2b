"""One reader for each binary or structured format."""
