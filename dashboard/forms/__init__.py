"""Forms that more than one page or tab uses, with their callbacks."""
