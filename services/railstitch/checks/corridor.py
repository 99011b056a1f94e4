"""The whole check of a corridor's plan, from the railway input and the plan alone."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from railstitch.checks.journeys import journeys_of
from railstitch.checks.judge import judge
from railstitch.checks.lineups import check_lineups, check_sides
from railstitch.checks.occupation import needs_of
from railstitch.checks.runs import LegKey, Run, match
from railstitch.checks.verdict import Fault, FaultKind, Verdict
from railstitch.model.collector import collector_paused
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Gate
from railstitch.model.plan import Crossing, Plan
from railstitch.model.trains import TrainClass


@collector_paused()
def check_corridor(corridor: Corridor, plan: Plan) -> Verdict:
    """List every broken rule, and price the plan by the corridor's classes."""

    def ranking(run: Run) -> TrainClass:
        return corridor.chart.classes.get(run.leg.train_class) or run.area.ranking(run.leg)

    runs, faults = match(corridor.areas, plan.movements)
    journeys, loose_ends = journeys_of(corridor)
    faults += loose_ends
    faults += _boundary_faults(corridor, journeys, runs, plan.crossings)
    if plan.events:
        text = "The plan holds DISPLIB events, but the input is a corridor."
        faults.append(Fault(kind=FaultKind.MALFORMED, text=text))

    stretches = (stretch for journey in journeys for stretch in _known_stretches(journey, runs))
    whole = (journey for journey in journeys if all(key in runs for key in journey))
    return judge(
        runs=list(runs.values()),
        needs=[need for stretch in stretches for need in needs_of(stretch)],
        journeys=([runs[key] for key in journey] for journey in whole),
        ranking=ranking,
        found=faults,
    )


def _known_stretches(journey: Sequence[LegKey], runs: Mapping[LegKey, Run]) -> Iterator[list[Run]]:
    """The whole journey, unless a missing or malformed movement breaks it."""
    for known, keys in groupby(journey, key=lambda key: key in runs):
        if known:
            yield [runs[key] for key in keys]


def _boundary_faults(
    corridor: Corridor,
    journeys: Iterable[Sequence[LegKey]],
    runs: Mapping[LegKey, Run],
    listed: Iterable[Crossing],
) -> list[Fault]:
    """A crossing with a fault on either side is not also held against the line-up."""
    sent, received = [], []
    in_doubt: set[tuple[str, str, str]] = set()
    for journey in journeys:
        for before, after in pairwise(journey):
            sides = _sides(runs[before], runs[after]) if before in runs and after in runs else None
            if sides is not None:
                sent.append(sides[0])
                received.append(sides[1])
            if sides is None or sides[0] != sides[1]:
                in_doubt.add((*before, after[1]))

    def beyond_doubt(crossings: Iterable[Crossing]) -> Iterator[Crossing]:
        return (c for c in crossings if (c.train, c.from_area, c.to_area) not in in_doubt)

    time_zone = corridor.chart.time_zone
    return [
        *check_sides(sent, received, time_zone),
        *check_lineups(beyond_doubt(sent), beyond_doubt(listed), time_zone),
    ]


def _sides(before: Run, after: Run) -> tuple[Crossing, Crossing] | None:
    """The crossing as each side makes it. A run that misses the boundary has its own fault."""

    def crossing(gate: Gate, time: int) -> Crossing:
        return Crossing(
            train=before.leg.train,
            boundary=gate.boundary,
            track=gate.track,
            time=time,
            from_area=before.area.id,
            to_area=after.area.id,
        )

    way_out = before.gate(before.last_node, before.leg.leaves_by)
    way_in = after.gate(after.first_node, after.leg.enters_by)
    if way_out is None or way_in is None:
        return None
    return crossing(way_out, before.leave), crossing(way_in, after.enter)
