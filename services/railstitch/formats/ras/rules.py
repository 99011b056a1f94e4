"""What the competition's statement lays down and its files do not, in the model's settings."""

from datetime import UTC, datetime

from railstitch.model.layout import Direction
from railstitch.model.rulebook import Rulebook
from railstitch.model.trains import TrainClass
from railstitch.model.units import CENTS, HOUR, MINUTE

START = int(datetime(2012, 1, 1, tzinfo=UTC).timestamp())
"""Minute 0. The files have no date, and from midnight the clock shows their times."""

EAST, WEST = Direction.FORWARD, Direction.REVERSE

SEPARATION = 5 * MINUTE

UNPREFERRED_COST = 50 * CENTS

RULEBOOK = Rulebook(
    horizon=START + 12 * HOUR,
    long_trains_in_sidings=False,
    heavy_tons_per_brake=100,
    heavy_keeps_main_against=frozenset("EF"),
)

_STOP_COSTS = {"A": 600, "B": 500, "C": 400, "D": 300, "E": 150, "F": 100}
_SCHEDULED = frozenset("ABCD")
_SCHEDULE_COSTS = ((2 * HOUR, 200 * CENTS),)
_WANT_COST = 75 * CENTS

CLASSES = {
    letter: TrainClass(
        id=letter,
        name=f"Class {letter}",
        priority=priority,
        delay_cost=0,
        stop_cost=dollars * CENTS,
        late_cost=_WANT_COST,
        late_grace=3 * HOUR,
        early_cost=_WANT_COST,
        early_grace=HOUR,
        call_costs=_SCHEDULE_COSTS if letter in _SCHEDULED else (),
    )
    for priority, (letter, dollars) in enumerate(_STOP_COSTS.items(), start=1)
}
