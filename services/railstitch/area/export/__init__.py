"""A railway, by way of its engine problem, as a DISPLIB problem."""
