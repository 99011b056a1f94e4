"""Algorithm 4: taking the slack out of each train's stay in its last terminal."""

from railstitch.model.classic import Firmness
from railstitch.model.units import MINUTE
from railstitch.orchestrator.classic.lineups import LineUps, Spot
from railstitch.orchestrator.journeys import Stage

_CLOSE_ENOUGH = MINUTE
_SHARE_OF_TIME = 0.8
"""Of what is left. The rest is for handing the plan over."""


async def tighten(lineups: LineUps) -> None:
    clock = lineups.run.clock
    until = clock.elapsed + _SHARE_OF_TIME * clock.left
    for number in lineups.agreed:
        journey = lineups.journeys.all[number]
        if len(journey.stages) == 1:
            continue
        terminal, territory = journey.stages[-2:]
        if terminal.area not in lineups.terminals or territory.area in lineups.terminals:
            continue
        crossing = journey.first_crossing + len(journey.stages) - 2
        hoped = middle = lineups.soonest_exit(terminal)
        while lineups.spots[crossing].time - hoped >= _CLOSE_ENOUGH and clock.elapsed < until:
            spot = await _sooner(lineups, terminal, territory, crossing, middle)
            lineups.spots[crossing] = spot or lineups.spots[crossing]
            if spot is None or spot.time > middle:
                hoped = middle
            middle = (hoped + lineups.spots[crossing].time) // 2
            lineups.run.end_round()


async def _sooner(
    lineups: LineUps, terminal: Stage, territory: Stage, crossing: int, time: int
) -> Spot | None:
    """An earlier crossing, at that time or after, which both areas make with no other changed."""
    ask = lineups.as_agreed(territory)._replace(firmness=Firmness.PROPOSED, entry=time)
    reply = await lineups.plan(territory.area, ask)
    heard = lineups.heard(territory.area, reply)
    spot = heard.pop(crossing, None)
    if spot is None or spot.time >= lineups.spots[crossing].time or lineups.moved(heard):
        return None
    ask = lineups.as_agreed(terminal)._replace(want=spot.time)
    return None if (await lineups.links[terminal.area].route(ask)).cut else spot
