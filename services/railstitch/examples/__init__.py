"""The packaged example: a synthetic corridor, as `synthetic.corridor.generate` gives it."""

from pathlib import Path

DEMO = Path(__file__).parent / "demo"

DEMO_SEED = 23
"""To remake the `demo` folder, empty it and run `railstitch generate` into it with this seed."""
