"""A replayed day on a live corridor."""
