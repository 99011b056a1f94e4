"""A seeded, synthetic, disturbed day on any corridor, as its desks would report it."""

from railstitch.synthetic.day.messages import Message
from railstitch.synthetic.day.running import SimulatedDay, simulated_day

__all__ = ["Message", "SimulatedDay", "simulated_day"]
