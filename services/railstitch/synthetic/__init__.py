"""Invented freight corridors of any size, for trying, testing and measuring the planner."""
