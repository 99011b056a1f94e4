"""The trains and their schedules, as legs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from railstitch.formats.folder.positions import tracks_behind
from railstitch.formats.mistakes import Misread, quoted
from railstitch.formats.ras.restrictions import running_order
from railstitch.formats.ras.rules import CLASSES, EAST, WEST
from railstitch.formats.ras.schema import Heading
from railstitch.formats.rows import Names, Row, Table
from railstitch.model.area import Area
from railstitch.model.layout import Direction
from railstitch.model.timetable import Call
from railstitch.model.trains import Leg, Position

_DIRECTIONS = {Heading.EASTBOUND: EAST, Heading.WESTBOUND: WEST}


def check_trains(trains: Table, schedule: Table, nodes: Names) -> None:
    trains.refuse_repeats("train {}", "train_header")
    for row in trains:
        nodes.require(row, "the train starts at node", row["origin_node_id"])
        nodes.require(row, "the train ends at node", row["destination_node_id"])
        if (train := row["train_header"]) is not None and _class_of(train) not in CLASSES:
            row.refuse(f"train {quoted(train)} has no class. Begin its name with one of A to F.")
    schedule.refuse_repeats("a time of train {} at this node", "train_header", "node_id")
    known = trains.names("train_header")
    for row in schedule:
        known.require(row, "the time is for train", row["train_header"])
        nodes.require(row, "the time is at node", row["node_id"])


def legs_of(trains: Table, schedule: Table, area: Area) -> tuple[Leg, ...]:
    """Those of the rows that are sound, and stay so."""
    times = defaultdict(list)
    for row in schedule:
        if row.sound:
            times[row["train_header"]].append(row)
    orders = {direction: running_order(area, direction) for direction in Direction}
    legs, taken = [], set[str]()
    for row in trains:
        if not row.sound:
            continue
        leg, origin = _entering(row, area), row["origin_node_id"]
        if cause := _why_no_route(area, leg, origin, row["destination_node_id"]):
            row.refuse(f"train {quoted(leg.train)} {cause}")
            continue
        along = orders[leg.direction].index
        in_order = sorted(times[leg.train], key=lambda each: along(each["node_id"]))
        leg = replace(leg, calls=_calls(area, leg, origin, in_order))
        if leg.entry == area.start and (position := _standing_at(area, leg, origin, taken)):
            leg = replace(leg, origins=frozenset(), position=position)
            taken |= {position.track, *position.behind}
        legs.append(leg)
    return tuple(legs)


def _class_of(train: str) -> str:
    return train[:1].upper()


def _entering(row: Row, area: Area) -> Leg:
    return Leg(
        train=row["train_header"],
        train_class=_class_of(row["train_header"]),
        length=row["train_length"],
        speed_factor=row["speed_multiplier"],
        hazmat=row.get("hazmat", False),
        tons_per_brake=row["tob"],
        direction=_DIRECTIONS[row["direction"]],
        origins=frozenset({row["origin_node_id"]}),
        destinations=frozenset({row["destination_node_id"]}),
        entry=max(row["entry_time"], area.start),
        want=row["terminal_want_time"],
    )


def _standing_at(area: Area, leg: Leg, node: str, taken: set[str]) -> Position | None:
    """Where a train with its head at the node must be, if only one place will do and it is free."""
    behind = area.tracks_from(node, leg.direction.opposite)
    if len(behind) != 1:
        return None
    head = Position(track=behind[0].id)
    try:
        position = replace(head, behind=tracks_behind(area, leg, head))
    except Misread:
        return None
    return position if taken.isdisjoint((position.track, *position.behind)) else None


def _calls(area: Area, leg: Leg, origin: str, times: Sequence[Row]) -> tuple[Call, ...]:
    """The train passes each scheduled node. No plan can change when it is at its origin."""
    calls, last = [], origin
    for row in times:
        if (node := row["node_id"]) == origin:
            continue
        if node in _reached(area, leg, last) and leg.destinations & _reached(area, leg, node):
            tracks = frozenset(each.id for each in area.tracks_from(node, leg.direction.opposite))
            calls.append(Call(at=node, tracks=tracks, arrival=row["schedule_arrival_time"]))
            last = node
        else:
            row.refuse(
                f"train {quoted(leg.train)} cannot pass node {quoted(node)} between "
                f"{quoted(last)} and its destination. Name a node on its way."
            )
    return tuple(calls)


def _why_no_route(area: Area, leg: Leg, origin: str, destination: str) -> str | None:
    way = f"from {quoted(origin)} to {quoted(destination)}"
    if origin == destination:
        return f"would run {way}. Give it two different nodes."
    if destination in _reached(area, leg, origin):
        return None
    if destination in _reached(area, replace(leg, hazmat=False, length=0), origin):
        return f"has no route {way} but by a siding, which its length or its hazmat bars it from."
    if destination in _reached(area, leg.heading(leg.direction.opposite), origin):
        return f"would run the other way {way}. Correct its direction."
    return (
        f"has no route {way}. Look among the arcs for a gap or a one-way arc, and at the "
        "location_x of their nodes."
    )


def _reached(area: Area, leg: Leg, first: str) -> set[str]:
    reached, unseen = {first}, [first]
    while unseen:
        for track in area.tracks_from(unseen.pop(), leg.direction):
            if area.allows(leg, track) and (node := track.far_end(leg.direction)) not in reached:
                reached.add(node)
                unseen.append(node)
    return reached
