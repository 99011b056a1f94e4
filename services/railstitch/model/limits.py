"""How much a live service takes on."""

MOST_TRAINS_IN_AREA = 5000
"""A change that would add one more is refused."""
