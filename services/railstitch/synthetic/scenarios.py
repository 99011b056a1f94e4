"""The ready-made synthetic cases: three passenger railways, and nineteen freight corridors.

The freight cases are after the study of Borraz-Sánchez, Klabjan and Uygur.
Their data is not public. These follow its description in "An approach for the railway
multi-territory dispatching problem", section 4: four scenarios on a corridor of two terminals,
here the demo's, and fifteen cases of one terminal with 12 to 27 trains in 12 hours.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from railstitch.model.corridor import Corridor
from railstitch.model.errors import InputError, Mistake
from railstitch.model.layout import Direction
from railstitch.synthetic.corridor import generate
from railstitch.synthetic.junction import junction
from railstitch.synthetic.line.example import delayed_line
from railstitch.synthetic.station.example import station, with_delays
from railstitch.synthetic.upsets import (
    with_infeasible_lineups,
    with_maintenance_near,
    with_slack_lineups,
)

DEMO_SEED = 23
"""To remake `examples/demo`, empty it and run `railstitch generate` into it with this seed."""

_UPSETS: dict[str, Callable[[Corridor], Corridor]] = {
    "maintenance-west": partial(with_maintenance_near, terminal="T2", hits=Direction.FORWARD),
    "maintenance-east": partial(with_maintenance_near, terminal="T4", hits=Direction.REVERSE),
    "infeasible-lineups": with_infeasible_lineups,
    "slack-lineups": with_slack_lineups,
}
_CASES = 15
_FEWEST_TRAINS, _MOST_TRAINS = 12, 27
_HOURS = 12
_DELAYED_TRAINS = 10
_PASSENGER: dict[str, Callable[[], Corridor]] = {
    "line": delayed_line,
    "station": lambda: with_delays(station(), _DELAYED_TRAINS),
    "junction": lambda: with_delays(junction(), _DELAYED_TRAINS),
}

TWO_TERMINALS = tuple(_UPSETS)
"""The study's scenarios A to D."""
ONE_TERMINAL = tuple(f"one-terminal-{number}" for number in range(1, _CASES + 1))
"""From the fewest trains to the most. Each has its own layout, with its number as the seed."""
NAMES = TWO_TERMINALS + ONE_TERMINAL
"""The freight cases."""
PASSENGER = tuple(_PASSENGER)


def scenario(name: str) -> Corridor:
    """The case with one of the `NAMES`, or of `PASSENGER`. It always has a plan."""
    if name in PASSENGER:
        corridor = _PASSENGER[name]()
    elif name in TWO_TERMINALS:
        corridor = _UPSETS[name](generate(seed=DEMO_SEED))
    elif name in ONE_TERMINAL:
        index = ONE_TERMINAL.index(name)
        trains = _FEWEST_TRAINS + round(index * (_MOST_TRAINS - _FEWEST_TRAINS) / (_CASES - 1))
        corridor = generate(seed=index + 1, territories=2, trains=trains, hours=_HOURS)
    else:
        named = ", ".join(PASSENGER + TWO_TERMINALS)
        choices = f"{named}, or {ONE_TERMINAL[0]} to {ONE_TERMINAL[-1]}"
        raise InputError([Mistake("scenario", f'there is none called "{name}". Give {choices}.')])
    return replace(corridor, chart=replace(corridor.chart, name=f"Synthetic scenario {name}"))
