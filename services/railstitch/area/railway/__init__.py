"""A railway area as an engine problem."""
