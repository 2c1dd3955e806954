"""From the readers' captures to one recording."""
