"""The label maps from which heads are synthesised."""
