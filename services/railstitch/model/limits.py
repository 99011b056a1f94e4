"""How much the product takes on, from a file or from a caller."""

MOST_TRAINS_IN_AREA = 5000
"""A change that would add one more is refused."""

LONGEST_SEARCH = 600
"""Seconds, that a caller may ask of a live service."""

SLOWEST_KMH, FASTEST_KMH = 0.1, 1000
LEAST_FACTOR, MOST_FACTOR = 0.01, 10
"""For a train's share of a track's speed."""
