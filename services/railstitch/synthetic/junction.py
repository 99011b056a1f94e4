"""Two synthetic passenger lines, joined through the synthetic station."""

from collections.abc import Sequence
from dataclasses import replace

from railstitch.model.area import Area
from railstitch.model.corridor import Boundary, Chart, Corridor
from railstitch.model.layout import Direction, Gate, Node
from railstitch.model.signalling import Route, Signal
from railstitch.model.trains import Leg
from railstitch.model.units import HOUR, METRE, MINUTE
from railstitch.synthetic.line.example import line_area
from railstitch.synthetic.line.layout import LineGate
from railstitch.synthetic.line.services import CLASSES, ThroughTrain
from railstitch.synthetic.station.example import PEAK_HOUR, station
from railstitch.synthetic.station.interlocking import AREA, interlocking
from railstitch.synthetic.station.layout import CEDAR, TUNNEL, Portal

_LINES = {"West": TUNNEL, "East": CEDAR}
"""Each line's area, and the station's portal that leads to it."""
_THROUGH_SERVICES = ("RE1-", "RW1-")
"""One regional train an hour each way runs from end to end."""
_GATE_TRACKS = {Direction.FORWARD: "1", Direction.REVERSE: "2"}
_LINK, _LINK_TIME = 500 * METRE, 23
"""From a portal to the boundary, and the seconds for it at the line's speed."""
_TIME_TO_THE_CITY, _TIME_FOR_A_KM = 15 * MINUTE, MINUTE
"""Together, more than a through train needs for a line."""


def junction(
    *, seed: int = 0, hours: int = 3, km: int = 60, stations: int = 9, line_trains: int = 16
) -> Corridor:
    """The station has so many peak hours, and each line so many trains of its own.

    The station's other trains end at its portals, where the lines branch off.
    """
    centre = station(hours * PEAK_HOUR, seed=seed).areas[AREA]
    lead = _TIME_TO_THE_CITY + km * _TIME_FOR_A_KM
    centre = replace(centre, start=centre.start - lead)
    lines = {}
    for number, (id, name) in enumerate(_LINES.items(), 1):
        portal = interlocking().portals[name]
        centre = _with_link(centre, portal, _boundary(id))
        lines[id] = line_area(
            seed=len(_LINES) * seed + number,
            km=km,
            stations=stations,
            trains=line_trains,
            hours=hours + round(lead / HOUR),
            id=id,
            prefix=id[0],
            start=centre.start,
            time_zone=centre.time_zone,
            gate=LineGate(boundary=_boundary(id), side=portal.inward),
            through=_through_trains(centre.legs, _boundary(id)),
        )
    areas = {"West": lines["West"], AREA: centre, "East": lines["East"]}
    boundaries = (
        Boundary(id=_boundary(id), name=f"{_LINES[id]} Jct", areas=pair)
        for id, pair in (("West", ("West", AREA)), ("East", (AREA, "East")))
    )
    chart = Chart(
        name=f"Synthetic lines through {centre.name}",
        time_zone=centre.time_zone,
        units=centre.units,
        areas=tuple(areas),
        boundaries={each.id: each for each in boundaries},
        classes=CLASSES,
    )
    return Corridor(chart=chart, areas=areas)


def _boundary(line: str) -> str:
    return f"{_LINES[line]}Jct"


def _with_link(area: Area, portal: Portal, boundary: str) -> Area:
    """One more signal and block on each track, out to the boundary, for the through trains."""
    nodes, tracks, legs = dict(area.nodes), dict(area.tracks), area.legs
    signals, routes = list(area.signalling.signals), list(area.signalling.routes)
    inward, outward = portal.inward, portal.inward.opposite
    for direction, outermost in ((inward, portal.way_in), (outward, portal.way_out)):
        edge = nodes[tracks[outermost].far_end(outward)]
        gate = _gate_node(edge, outward, Gate(boundary=boundary, track=_GATE_TRACKS[direction]))
        start, end = (each.id for each in sorted((edge, gate), key=lambda node: node.milepost))
        link = replace(tracks[outermost], id=f"{gate.id}-link", start=start, end=end, length=_LINK)
        nodes[gate.id], tracks[link.id] = gate, link
        signalled = link.id if direction is inward else outermost
        signals.append(Signal(id=f"{gate.id}-signal", track=signalled, direction=direction))
        routes.append(Route(id=link.id, tracks=(link.id,), direction=direction))
        extended = _coming_from if direction is inward else _going_to
        legs = tuple(
            extended(leg, gate, link.id)
            if leg.direction is direction and leg.train.startswith(_THROUGH_SERVICES)
            else leg
            for leg in legs
        )
    signalling = replace(area.signalling, signals=tuple(signals), routes=tuple(routes))
    return replace(area, nodes=nodes, tracks=tracks, legs=legs, signalling=signalling)


def _gate_node(edge: Node, outward: Direction, gate: Gate) -> Node:
    return Node(
        id=f"{gate.boundary}.{gate.track}",
        place=gate.boundary,
        name=f"{edge.name} Jct",
        milepost=edge.milepost + (_LINK if outward is Direction.FORWARD else -_LINK),
        gate=gate,
    )


def _coming_from(leg: Leg, gate: Node, link: str) -> Leg:
    return replace(
        leg,
        origins=frozenset({gate.id}),
        enters_by=gate.place,
        entry=leg.entry - _LINK_TIME,
        paths=tuple(replace(path, tracks=(link, *path.tracks)) for path in leg.paths),
    )


def _going_to(leg: Leg, gate: Node, link: str) -> Leg:
    return replace(
        leg,
        destinations=frozenset({gate.id}),
        leaves_by=gate.place,
        projected_exit=(leg.calls[-1].arrival or leg.entry) + _LINK_TIME,
        paths=tuple(replace(path, tracks=(*path.tracks, link)) for path in leg.paths),
    )


def _through_trains(legs: Sequence[Leg], boundary: str) -> list[ThroughTrain]:
    return [
        ThroughTrain(
            train=leg.train,
            train_class=leg.train_class,
            length=leg.length,
            direction=leg.direction,
            time=leg.entry if leg.enters_by == boundary else leg.projected_exit or leg.entry,
        )
        for leg in legs
        if boundary in (leg.enters_by, leg.leaves_by)
    ]
