"""The train graph of a corridor."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from railstitch.console.corridor_trains import corridor_trains
from railstitch.console.explaining import hold_views, mismatch_view
from railstitch.console.graph_shapes import (
    Band,
    ClosureBox,
    Graph,
    MismatchView,
    Place,
    SlowBox,
    TrackSpan,
)
from railstitch.console.profile import has_switch, multiple_track, nodes_by_place
from railstitch.console.stacking import Strip, stack
from railstitch.model.area import AreaKind
from railstitch.model.corridor import Corridor
from railstitch.model.holds import Hold
from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.outcome import Mismatch
from railstitch.model.plan import Movement, Plan
from railstitch.model.units import KILOMETRE, MILE, Units

_ROW_REACH = 0.35
"""How far a track, and so its closure's box, reaches from its row towards the next."""


def corridor_graph(
    corridor: Corridor,
    plan: Plan,
    delays: Mapping[str, int],
    *,
    holds: Sequence[Hold] = (),
    mismatches: Iterable[Mismatch] = (),
    own_plans: Iterable[Movement] = (),
) -> Graph:
    strips = stack(corridor)
    tracks = [_span(strip, track) for strip in strips.values() for track in strip.area.tracks]
    groups, trains = corridor_trains(corridor, strips, tracks, plan.movements, own_plans, delays)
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
        tracks=tracks,
        closures=[_box(strip, each) for strip in strips.values() for each in strip.area.closures],
        slow_orders=[box for strip in strips.values() for box in _slow_orders(strip)],
        groups=groups,
        trains=trains,
        holds=hold_views(holds),
        mismatches=list(_mismatches(corridor, strips, mismatches)),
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
        if strip.has_approaches:
            top, bottom = (end(strip.rows.values(), default=-1) for end in (min, max))
            clear = (each for each in _along_line(strip) if not top <= each["y"] <= bottom)
            places += (place for place in _abreast(clear) if place["y"] not in boundaries)
    return sorted(places, key=lambda place: place["y"])


def _abreast(places: Iterable[Place]) -> Iterator[Place]:
    """Places at one height, as on the lines that fan out from a station, share a label."""
    at: dict[float, list[Place]] = defaultdict(list)
    for place in places:
        at[place["y"]].append(place)
    for first, *others in at.values():
        names = dict.fromkeys(place["name"] for place in (first, *others))
        yield {**first, "name": " / ".join(names)}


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


def _span(strip: Strip, id: str) -> TrackSpan:
    track = strip.area.tracks[id]
    top, bottom = sorted((strip.y[track.start], strip.y[track.end]))
    if id in strip.rows:
        reach = _ROW_REACH * strip.pitch
        top, bottom = strip.rows[id] - reach, strip.rows[id] + reach
    return TrackSpan(id=id, area=strip.area.id, top=top, bottom=bottom)


def _box(strip: Strip, restriction: Closure | SlowOrder) -> ClosureBox:
    span = _span(strip, restriction.track)
    return ClosureBox(
        area=span["area"],
        start=restriction.start,
        end=restriction.end,
        top=span["top"],
        bottom=span["bottom"],
        track=span["id"],
        reason=restriction.reason,
    )


def _slow_orders(strip: Strip) -> Iterator[SlowBox]:
    unit, name = (MILE, "mph") if strip.area.units is Units.IMPERIAL else (KILOMETRE, "km/h")
    for order in strip.area.slow_orders:
        yield SlowBox(**_box(strip, order), speed=f"{order.speed * KILOMETRE / unit:.0f} {name}")


def _mismatches(
    corridor: Corridor, strips: Mapping[str, Strip], mismatches: Iterable[Mismatch]
) -> Iterator[MismatchView]:
    heights = {
        (area, node.gate.boundary): strip.y[node.id]
        for area, strip in strips.items()
        for node in strip.area.nodes.values()
        if node.gate
    }
    for each in mismatches:
        if {each.sent.from_area, each.sent.to_area} <= strips.keys():
            name = corridor.chart.boundaries[each.sent.boundary].name
            yield mismatch_view(each, name, lambda crossing, area: heights[area, crossing.boundary])
