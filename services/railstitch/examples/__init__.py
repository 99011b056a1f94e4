"""The packaged example: a synthetic corridor, as `synthetic.corridor.generate` gives it."""

from pathlib import Path

DEMO = Path(__file__).parent / "demo"

SUBURBAN = Path(__file__).parent / "suburban"
"""A synthetic suburban railway's morning, as a timetable folder with no service placed yet."""
