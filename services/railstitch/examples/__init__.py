"""The packaged example: a synthetic corridor, as `synthetic.corridor.generate` gives it."""

from pathlib import Path

DEMO = Path(__file__).parent / "demo"

DEMO_SEED = 23
"""To remake the `demo` folder, empty it and run `railstitch generate` into it with this seed."""

SUBURBAN = Path(__file__).parent / "suburban"
"""A synthetic suburban railway's morning, as a timetable folder with no service placed yet."""
