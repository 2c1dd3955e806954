"""A recording, its signals and its arrays: what everything else passes around."""
