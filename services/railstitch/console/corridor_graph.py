"""The train graph of a corridor."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from railstitch.area.account.stands import formings
from railstitch.checks.runs import Run
from railstitch.console.graph_shapes import Band, ClosureBox, Graph, Place, SlowBox, TrainView
from railstitch.console.profile import has_switch, multiple_track, nodes_by_place
from railstitch.console.stacking import Strip, stack
from railstitch.console.tracing import Stage, trace
from railstitch.model.area import AreaKind
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.plan import Plan
from railstitch.model.units import KILOMETRE, MILE, Units

_CLOSED_ROW = 0.35
"""How far a closure's box reaches from its row towards the next."""


def corridor_graph(corridor: Corridor, plan: Plan, delays: Mapping[str, int]) -> Graph:
    strips = stack(corridor)
    groups, trains = _trains(corridor, strips, plan, delays)
    return Graph(
        height=max(strip.bottom for strip in strips.values()),
        bands=[_band(strip) for strip in strips.values()],
        places=_places(corridor, strips),
        passing=[
            stretch
            for strip in strips.values()
            if strip.area.kind is AreaKind.TERRITORY
            for stretch in multiple_track(strip.area, strip.y)
        ],
        closures=[_box(strip, each) for strip in strips.values() for each in strip.area.closures],
        slow_orders=[box for strip in strips.values() for box in _slow_orders(strip)],
        groups=groups,
        trains=trains,
    )


def _band(strip: Strip) -> Band:
    area = strip.area
    terminal = area.kind is AreaKind.TERMINAL
    return Band(id=area.id, name=area.name, terminal=terminal, top=strip.top, bottom=strip.bottom)


def _places(corridor: Corridor, strips: Mapping[str, Strip]) -> list[Place]:
    """Boundaries at one height, as at a junction, share a label."""
    boundaries: dict[float, dict[str, None]] = defaultdict(dict)
    for strip in strips.values():
        for node in strip.area.nodes.values():
            if node.gate and (boundary := corridor.chart.boundaries.get(node.gate.boundary)):
                boundaries[strip.y[node.id]][boundary.name] = None
    places = [
        Place(y=y, name=" / ".join(names), milepost="", kind="boundary")
        for y, names in boundaries.items()
    ]
    for strip in strips.values():
        places += (Place(y=y, name=row, milepost="", kind="track") for row, y in strip.rows.items())
        if not strip.rows:
            places += (place for place in _along_line(strip) if place["y"] not in boundaries)
    return sorted(places, key=lambda place: place["y"])


def _along_line(strip: Strip) -> Iterator[Place]:
    area = strip.area
    unit = MILE if area.units is Units.IMPERIAL else KILOMETRE
    for nodes in nodes_by_place(area).values():
        top, bottom = (area.nodes[end(nodes, key=strip.y.__getitem__)] for end in (min, max))
        place = Place(
            y=(strip.y[top.id] + strip.y[bottom.id]) / 2,
            name=top.name,
            milepost=f"{(top.milepost + bottom.milepost) / 2 / unit:.1f}",
            kind="passing" if has_switch(area, nodes) else "signal",
        )
        if place["y"] in (strip.top, strip.bottom):
            place["kind"] = "end"
        if place["milepost"] in place["name"].split():
            place["milepost"] = ""
        yield place


def _box(strip: Strip, restriction: Closure | SlowOrder) -> ClosureBox:
    track = strip.area.tracks[restriction.track]
    top, bottom = sorted((strip.y[track.start], strip.y[track.end]))
    if track.id in strip.rows:
        reach = _CLOSED_ROW * (strip.bottom - strip.top) / (len(strip.rows) + 1)
        top, bottom = strip.rows[track.id] - reach, strip.rows[track.id] + reach
    return ClosureBox(
        start=restriction.start,
        end=restriction.end,
        top=top,
        bottom=bottom,
        track=track.id,
        reason=restriction.reason,
    )


def _slow_orders(strip: Strip) -> Iterator[SlowBox]:
    unit, name = (MILE, "mph") if strip.area.units is Units.IMPERIAL else (KILOMETRE, "km/h")
    for order in strip.area.slow_orders:
        yield SlowBox(**_box(strip, order), speed=f"{order.speed * KILOMETRE / unit:.0f} {name}")


def _journeys(strips: Mapping[str, Strip], plan: Plan) -> dict[str, list[Stage]]:
    """By train, in the order that they set out."""
    legs = {(id, leg.train): leg for id, strip in strips.items() for leg in strip.area.legs}
    runs: dict[str, list[Run]] = defaultdict(list)
    for each in plan.movements:
        if each.passages and (leg := legs.get((each.area, each.train))):
            runs[each.area].append(Run(strips[each.area].area, leg, each.passages))
    stages = []
    for id, own in runs.items():
        formed = formings(strips[id].area, own)
        stages += [Stage(strips[id], run, formed) for run in own]
    journeys = defaultdict(list)
    for stage in sorted(stages, key=lambda each: (each.run.enter, each.run.leave)):
        journeys[stage.run.leg.train].append(stage)
    return journeys


def _trains(
    corridor: Corridor, strips: Mapping[str, Strip], plan: Plan, delays: Mapping[str, int]
) -> tuple[list[str], list[TrainView]]:
    """The legend, in order of priority, and the trains."""
    journeys = _journeys(strips, plan)
    classes = {
        train: corridor.chart.classes.get(run.leg.train_class) or run.area.ranking(run.leg)
        for train, ((_, run, _), *_) in journeys.items()
    }
    legend = sorted(
        {*corridor.chart.classes.values(), *classes.values()},
        key=lambda each: (each.priority, each.id),
    )
    trains = []
    for train, journey in journeys.items():
        lines, calls = trace(journey)
        group, delay = legend.index(classes[train]), delays.get(train, 0)
        trains.append(TrainView(id=train, group=group, delay=delay, lines=lines, calls=calls))
    return [each.name for each in legend], trains
