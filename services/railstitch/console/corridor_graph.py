"""The train graph of a corridor."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from railstitch.console.profile import has_switch, multiple_track, nodes_by_place
from railstitch.console.shapes import Band, ClosureBox, Graph, Place, TrainView
from railstitch.console.stacking import Strip, stack
from railstitch.console.tracing import trace
from railstitch.model.area import AreaKind
from railstitch.model.corridor import Corridor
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
        closures=[box for strip in strips.values() for box in _closures(strip)],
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


def _closures(strip: Strip) -> Iterator[ClosureBox]:
    for closure in strip.area.closures:
        track = strip.area.tracks[closure.track]
        top, bottom = sorted((strip.y[track.start], strip.y[track.end]))
        if track.id in strip.rows:
            reach = _CLOSED_ROW * (strip.bottom - strip.top) / (len(strip.rows) + 1)
            top, bottom = strip.rows[track.id] - reach, strip.rows[track.id] + reach
        yield ClosureBox(
            start=closure.start,
            end=closure.end,
            top=top,
            bottom=bottom,
            track=track.id,
            reason=closure.reason,
        )


def _trains(
    corridor: Corridor, strips: Mapping[str, Strip], plan: Plan, delays: Mapping[str, int]
) -> tuple[list[str], list[TrainView]]:
    """The legend, in order of priority, and the trains."""
    legs = {(area.id, leg.train): leg for area in corridor.areas.values() for leg in area.legs}
    journeys = defaultdict(list)
    for movement in sorted(
        (each for each in plan.movements if each.passages and (each.area, each.train) in legs),
        key=lambda each: (each.passages[0].enter, each.passages[-1].leave),
    ):
        leg = legs[movement.area, movement.train]
        journeys[movement.train].append((strips[movement.area], leg, movement))

    classes = {
        train: corridor.chart.classes.get(leg.train_class) or strip.area.ranking(leg)
        for train, ((strip, leg, _), *_) in journeys.items()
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
