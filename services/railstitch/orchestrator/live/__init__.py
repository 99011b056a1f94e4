"""Replanning a live corridor from its last plan."""
