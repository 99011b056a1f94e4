"""The classic method: territories plan by themselves, and the terminals stitch them together."""
