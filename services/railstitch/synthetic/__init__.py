"""Invented railways and days on them, for trying, testing and measuring the planner."""
