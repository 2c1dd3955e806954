"""Working out what a table holds, and reading it."""
