"""What the networks are trained on: patches of real and synthetic brains, and how they are varied."""
