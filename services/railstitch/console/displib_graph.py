"""The train graph of a DISPLIB problem."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from railstitch.console.displib_order import Spot, order_places, spot_of
from railstitch.console.displib_routes import Step, parallel_tracks, route_of
from railstitch.console.explaining import hold_views, mismatch_view
from railstitch.console.graph_shapes import Band, Call, Graph, Place, TrainView
from railstitch.model.displib import Displib, DisplibOperation
from railstitch.model.holds import Hold
from railstitch.model.outcome import Mismatch
from railstitch.model.plan import Event, Plan

_GROUPS = ["Down the graph", "Up the graph"]
_GAP = 0.03
"""Between two lines, as a share of them all."""
_WOBBLE = 0.02
"""In a yard, routes take the same tracks in different orders. A step back by less than this share
of the graph is put down to that, and is not drawn as a reversal."""
_NAMES_IN_A_LABEL = 2
_DECIMALS = 2


class _Stride(NamedTuple):
    """A step, with the heights at which the train begins and ends it."""

    step: Step
    line: int
    start: float
    end: float


def displib_graph(
    problem: Displib, plan: Plan, *, holds: Sequence[Hold] = (), mismatches: Iterable[Mismatch] = ()
) -> Graph:
    paths: list[list[Event]] = [[] for _ in problem.trains]
    for event in plan.events:
        paths[event.train].append(event)
    places = parallel_tracks(problem)
    routes = [route_of(*each, places) for each in zip(problem.trains, paths, strict=True)]
    bands, spots = _stacked(order_places(routes))
    height = bands[-1]["bottom"] if bands else 1
    strides = [list(_strides(route, spots, _WOBBLE * height)) for route in routes]
    delays = _delays(problem, plan)
    members = defaultdict(list)
    for resource, place in places.items():
        members[place].append(resource)
    boundaries = _boundaries(plan, strides)
    return Graph(
        height=height,
        bands=bands,
        places=sorted(
            [*_places(spots, members), *boundaries.values()], key=lambda place: place["y"]
        ),
        passing=[
            (spot.middle - spot.width / 2, spot.middle + spot.width / 2)
            for spot in sorted({spots[place] for place in spots if len(members[place]) > 1})
        ],
        tracks=[],
        closures=[],
        slow_orders=[],
        groups=_GROUPS,
        trains=[
            _train(train, problem.trains[train], each, delays[train])
            for train, each in enumerate(strides)
            if each
        ],
        holds=hold_views(holds),
        mismatches=[
            mismatch_view(each, each.sent.boundary, lambda at, _: boundaries[at.boundary]["y"])
            for each in mismatches
            if each.sent.boundary in boundaries
        ],
    )


def _stacked(spots: Mapping[str, Spot]) -> tuple[list[Band], dict[str, Spot]]:
    """Put the lines one below another."""
    extents = {}
    for line, group in groupby(sorted(spots.values()), key=lambda spot: spot.line):
        edges = [spot.middle + side * spot.width / 2 for spot in group for side in (-1, 1)]
        extents[line] = min(edges), max(edges)
    gap = _GAP * sum(high - low for low, high in extents.values())
    bands: list[Band] = []
    shifts = {}
    for line, (low, high) in extents.items():
        top = bands[-1]["bottom"] + gap if bands else 0
        shifts[line] = top - low
        name = f"Line {len(bands) + 1}" if len(extents) > 1 else ""
        bands.append(Band(id="", name=name, terminal=False, top=top, bottom=top + high - low))
    return bands, {
        place: spot._replace(middle=spot.middle + shifts[spot.line])
        for place, spot in spots.items()
    }


def _places(spots: Mapping[str, Spot], members: Mapping[str, list[str]]) -> Iterator[Place]:
    for spot, place in {spot: place for place, spot in reversed(list(spots.items()))}.items():
        names = members[place]
        name = (
            " ".join(names) if len(names) <= _NAMES_IN_A_LABEL else f"{names[0]} +{len(names) - 1}"
        )
        y = round(spot.middle, _DECIMALS)
        yield Place(y=y, name=name, milepost="", kind="passing" if len(names) > 1 else "signal")


def _boundaries(plan: Plan, strides: Sequence[Sequence[_Stride]]) -> dict[str, Place]:
    """Each is drawn where most of its trains cross it."""
    by_name = {str(train): each for train, each in enumerate(strides)}
    heights: dict[str, Counter[float]] = defaultdict(Counter)
    for crossing in plan.crossings:
        for stride in by_name.get(crossing.train, ()):
            if stride.step.events[0].time == crossing.time:
                heights[crossing.boundary][stride.start] += 1
    return {
        boundary: Place(y=counts.most_common(1)[0][0], name=boundary, milepost="", kind="boundary")
        for boundary, counts in heights.items()
    }


def _strides(route: Sequence[Step], spots: Mapping[str, Spot], wobble: float) -> Iterator[_Stride]:
    placed = [(step, spot) for step in route if (spot := spot_of(step, spots))]
    for line, group in groupby(placed, key=lambda each: each[1].line):
        steps, passed = zip(*group, strict=True)
        first, last = passed[0], passed[-1]
        heading = -1 if last.middle < first.middle else 1
        edges = [
            first.middle - heading * first.width / 2,
            *(_edge_between(*pair) for pair in pairwise(passed)),
            last.middle + heading * last.width / 2,
        ]
        for index in range(1, len(edges)):
            if 0 < heading * (edges[index - 1] - edges[index]) < wobble:
                edges[index] = edges[index - 1]
        for step, (start, end) in zip(steps, pairwise(edges), strict=True):
            yield _Stride(step, line, round(start, _DECIMALS), round(end, _DECIMALS))


def _edge_between(one: Spot, other: Spot) -> float:
    widths = one.width + other.width
    return one.middle + (other.middle - one.middle) * (one.width / widths if widths else 1)


def _delays(problem: Displib, plan: Plan) -> Counter[int]:
    """The most by which each train passes a threshold that costs something."""
    starts = {(event.train, event.operation): event.time for event in plan.events}
    delays: Counter[int] = Counter()
    for term in problem.objective:
        start = starts.get((term.train, term.operation))
        if start is not None and (term.coeff or term.increment):
            delays[term.train] = max(delays[term.train], start - term.threshold)
    return delays


def _train(
    train: int, operations: Sequence[DisplibOperation], strides: Sequence[_Stride], delay: int
) -> TrainView:
    """Each operation is run in its least time, and the train then stands until the next."""
    events = [event for stride in strides for event in stride.step.events]
    following = dict(pairwise(events))
    start = events[0].time
    ready = min(operations[events[0].operation].start_lb, start) or start
    calls = [_call(strides[0], strides[0].start, ready, start, start - ready)]
    lines = []
    for _, group in groupby(strides, key=lambda stride: stride.line):
        line = []
        for stride in group:
            y, run = stride.start, 0
            for event in stride.step.events:
                line.append((event.time, y))
                if (after := following.get(event)) is None:
                    break
                least = operations[event.operation].min_duration
                run += least
                share = run / stride.step.duration if stride.step.duration else 1
                y = round(stride.start + (stride.end - stride.start) * share, _DECIMALS)
                arrive = event.time + least
                line += [(arrive, y), (after.time, y)]
                if after.time > arrive:
                    due = max(arrive, operations[after.operation].start_lb)
                    calls.append(_call(stride, y, arrive, after.time, after.time - due))
        lines.append(list(dict.fromkeys(line)))
    time, y = lines[-1][-1]
    if len(calls) == 1 or calls[-1]["leave"] < time:
        calls.append(_call(strides[-1], y, time, time, 0))
    upwards = sum(stride.end - stride.start for stride in strides) < 0
    return TrainView(
        id=str(train),
        group=int(upwards),
        delay=delay,
        lines=lines,
        calls=calls,
        route=[],
        projected=[],
        alone=[],
    )


def _call(stride: _Stride, y: float, arrive: int, leave: int, held: int) -> Call:
    place = stride.step.resources[0]
    return Call(
        area="",
        place=place,
        track="",
        y=y,
        arrive=arrive,
        leave=leave,
        held=held,
        work=[],
        notes=[],
    )
