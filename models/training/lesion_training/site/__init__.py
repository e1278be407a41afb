"""What training on a site's own patients needs: their labels, their split, and the model card."""
