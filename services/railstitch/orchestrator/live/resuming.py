"""Negotiating what is left of the day, from the last plan wherever that still serves."""

import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from railstitch.engine.chair import TRIALS
from railstitch.engine.clock import Clock
from railstitch.model.corridor import Chart
from railstitch.model.outcome import Options
from railstitch.model.outline import LegOutline, Outline
from railstitch.model.replanning import LiveLeg, Rest, StuckError
from railstitch.orchestrator.building import Builder
from railstitch.orchestrator.improving import Improver
from railstitch.orchestrator.journeys import Journeys
from railstitch.orchestrator.live.link import ReplanLink
from railstitch.orchestrator.matching import Matching
from railstitch.orchestrator.run import Run, together
from railstitch.orchestrator.table import Table

_SPELL = 0.2
"""Seconds of search, after which it looks at what they gained."""
_WORTH_GOING_ON = 0.03
"""The share of the cost that a spell must gain for another to follow."""


@dataclass(frozen=True, kw_only=True)
class Effort:
    first_plan: float
    """The most seconds for a matched plan."""
    mending: float
    """The most seconds for making it good, while that goes quickly."""
    refining: float
    toll: int
    seed: int
    stop: threading.Event | None


@dataclass(frozen=True)
class Desk:
    """An area that answers."""

    link: ReplanLink
    outline: Outline
    legs: Mapping[int, LiveLeg]
    names: Mapping[int, str]
    """By leg: its train's, or another for what comes after a silent area."""
    rest: Rest


async def resume(chart: Chart, desks: Sequence[Desk], effort: Effort) -> None:
    """Leaves the best plan with the areas. Raises StuckError if there is none."""
    outlines = [replace(desk.outline, legs=tuple(_legs_left(desk))) for desk in desks]
    journeys = Journeys(replace(chart, areas=tuple(d.link.area for d in desks)), outlines)
    links, options = [desk.link for desk in desks], Options(seed=effort.seed)
    run = Run(links, journeys, options, Clock(effort.first_plan), lambda _: None)
    await together(
        desk.link.open(
            [desk.legs[each.leg].terms for each in desk.rest.legs],
            run.random.getrandbits(62),
            TRIALS,
        )
        for desk in desks
    )
    table = Table(run)
    is_as_it_was = await _first_plan(run, table, desks)
    table.call_it_best(to_beat=effort.toll if is_as_it_was else 0)
    await _mend(run, table, effort)
    if effort.refining:
        run.clock = Clock(effort.refining, effort.stop)
        await Improver(run, table).improve()
    await table.flush()


def _legs_left(desk: Desk) -> Iterator[LegOutline]:
    left = {desk.outline.legs[each.leg].train: desk.names[each.leg] for each in desk.rest.legs}
    for each in desk.rest.legs:
        leg, live = desk.outline.legs[each.leg], desk.legs[each.leg]
        yield replace(
            leg,
            train=desk.names[each.leg],
            train_class=live.terms.ranking.id if live.terms.ranking else None,
            enters_by=None if each.is_standing or live.entry.is_open else leg.enters_by,
            leaves_by=None if live.exit.is_open else leg.leaves_by,
            standing=each.is_standing,
            formed_after=tuple(left[train] for train in leg.formed_after if train in left),
        )


async def _first_plan(run: Run, table: Table, desks: Sequence[Desk]) -> bool:
    """True if it is the last plan, with at most some trains added or routed again."""
    journeys, builder = run.journeys, Builder(run, table)
    absent = {
        journeys.place_of[area, leg][0]
        for area, desk in enumerate(desks)
        for leg, each in enumerate(desk.rest.legs)
        if not each.has_path
    }
    if not any(journeys.all[each].is_standing for each in absent):
        stages = [stage for each in absent for stage in journeys.all[each].stages]
        stances = await together(
            desk.link.resume([stage.leg for stage in stages if stage.area == area])
            for area, desk in enumerate(desks)
        )
        matching = Matching(run, absent)
        if await matching.match(stances) and await builder.complete(
            matching.sides, matching.withdrawn
        ):
            return len(absent) < len(journeys.all)
    while not run.clock.is_up:
        if await builder.start_afresh():
            return False
    run.obstacles = list(dict.fromkeys(cut for cut, _ in builder.stuck.values()))
    await run.name_places()
    raise StuckError("; ".join(map(str, run.obstacles)) or "time ran out")


async def _mend(run: Run, table: Table, effort: Effort) -> None:
    clock = Clock(effort.mending)
    while not clock.is_up:
        before, run.clock = run.best_cost or 0, Clock(_SPELL)
        await Improver(run, table).improve()
        if before - (run.best_cost or 0) <= max(effort.toll, _WORTH_GOING_ON * before):
            return
