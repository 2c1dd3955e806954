"""One reader for each vendor's export."""
