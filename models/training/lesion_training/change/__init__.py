"""Simulates pairs of visits, and trains and scores the network that judges change. README.md says how to run it."""
