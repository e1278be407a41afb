"""Builds the atlas and trains the model packs. Users of the node never need this package."""
