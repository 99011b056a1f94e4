"""A compiled local search, in which services push each other aside."""
