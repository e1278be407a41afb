"""Measures a pack, through the product, on what it was not trained on."""
