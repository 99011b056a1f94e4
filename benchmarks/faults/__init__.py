"""Faults in a live corridor, and what they cost."""
