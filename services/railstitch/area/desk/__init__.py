"""A desk in a live corridor: its log of events, its share of the plan, and its API."""
