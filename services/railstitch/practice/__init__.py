"""Today's practice: conflicts settled one at a time, as dispatchers do. A yardstick for plans.

After the heuristic in Lamorgese and Mannino, "An exact decomposition approach for the real-time
train dispatching problem", section 5.
"""
