"""A reader for each output of a result. None of them shares code with the node."""
