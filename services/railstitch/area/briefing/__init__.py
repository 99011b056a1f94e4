"""Joining the areas' accounts of a plan into a briefing."""
