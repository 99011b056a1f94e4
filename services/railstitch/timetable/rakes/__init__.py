"""Linking services into the days of the fewest rakes."""
