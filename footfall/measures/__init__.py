"""Every number that a user can see, defined once."""
