"""Small railways with round numbers, for every test.

Every track is good for 60 km/h, so a kilometre takes a minute. A train is 1 km long, so its tail
passes a point a minute after its head. Separation is 2 minutes. Eastbound is forward. The day is
2026-03-02 in Chicago, and every area starts at 08:00.

Builders take the area's legs, and any field of the value that they build as a keyword.
"""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from railstitch.model.area import Area, AreaKind
from railstitch.model.corridor import Boundary, Chart, Corridor
from railstitch.model.layout import Direction, Gate, Node, Track, TrackKind
from railstitch.model.plan import Crossing, Movement, Passage, Plan, WorkDone
from railstitch.model.running import run_time
from railstitch.model.trains import Leg, TrainClass, WorkEvent, WorkKind
from railstitch.model.units import CENTS, KILOMETRE, MINUTE, Units

TIME_ZONE = "America/Chicago"
DAY = date(2026, 3, 2)
SPEED = 60.0
SEPARATION = 2 * MINUTE
TRAIN_LENGTH = KILOMETRE

# A minute's delay costs 10, 5 and 1. A minute after the want time costs an intermodal train 2.
INTERMODAL = TrainClass(
    id="intermodal", name="Intermodal", priority=1, delay_cost=600 * CENTS, late_cost=120 * CENTS
)
MANIFEST = TrainClass(id="manifest", name="Manifest", priority=2, delay_cost=300 * CENTS)
COAL = TrainClass(id="coal", name="Coal", priority=3, delay_cost=60 * CENTS)
CLASSES = {each.id: each for each in (INTERMODAL, MANIFEST, COAL)}


def clock(text, day=0):
    """Railway time, "10:20" or "10:20:30", `day` days on. A model time is returned as it is."""
    if isinstance(text, int):
        return text
    moment = datetime.combine(DAY + timedelta(days=day), time.fromisoformat(text))
    return int(moment.replace(tzinfo=ZoneInfo(TIME_ZONE)).timestamp())


START = clock("08:00")


def km(kilometres):
    return round(kilometres * KILOMETRE)


def minutes(count):
    return round(count * MINUTE)


# Layouts


def node(id, at_km, **fields):
    return Node(**{"id": id, "place": id, "name": id, "milepost": km(at_km), **fields})


def track(id, start, end, length_km, kind=TrackKind.MAIN, **fields):
    fields = {"speed": SPEED, "reverse_speed": SPEED, **fields}
    return Track(id=id, start=start, end=end, kind=kind, length=km(length_km), **fields)


def area(nodes, tracks, legs=(), id="T1", **fields):
    defaults = {
        "name": id,
        "kind": AreaKind.TERRITORY,
        "time_zone": TIME_ZONE,
        "units": Units.METRIC,
        "start": START,
        "separation": SEPARATION,
        "classes": CLASSES,
    }
    return Area(
        id=id,
        nodes={each.id: each for each in nodes},
        tracks={each.id: each for each in tracks},
        legs=tuple(legs),
        **{**defaults, **fields},
    )


def one_loop(*legs, loop_km=2, **fields):
    """22 minutes from end to end. `loop_km` is the length of both `main` and `loop`.

                         +--- loop 2 km ---+
    W --- west 10 km --- A                 B --- east 10 km --- E
                         +--- main 2 km ---+
    """
    nodes = [node("W", 0), node("A", 10), node("B", 10 + loop_km), node("E", 20 + loop_km)]
    tracks = [
        track("west", "W", "A", 10),
        track("main", "A", "B", loop_km),
        track("loop", "A", "B", loop_km, TrackKind.SIDING),
        track("east", "B", "E", 10),
    ]
    return area(nodes, tracks, legs, **fields)


def two_loops(*legs, loop_km=(2, 2), **fields):
    """34 minutes from end to end. `loop_km` are the lengths of the two pairs of tracks.

                       +- loop1 2 km -+                    +- loop2 2 km -+
    W -- west 10 km -- A              B -- middle 10 km -- C              D -- east 10 km -- E
                       +- main1 2 km -+                    +- main2 2 km -+
    """
    first, second = loop_km
    nodes = [
        node("W", 0),
        node("A", 10),
        node("B", 10 + first),
        node("C", 20 + first),
        node("D", 20 + first + second),
        node("E", 30 + first + second),
    ]
    tracks = [
        track("west", "W", "A", 10),
        track("main1", "A", "B", first),
        track("loop1", "A", "B", first, TrackKind.SIDING),
        track("middle", "B", "C", 10),
        track("main2", "C", "D", second),
        track("loop2", "C", "D", second, TrackKind.SIDING),
        track("east", "D", "E", 10),
    ]
    return area(nodes, tracks, legs, **fields)


def terminal(*legs, id="Y", **fields):
    """6 minutes from end to end. Trains may not wait on the leads, except to cross a boundary.

                             +--- t1 2 km ---+
    W --- west_lead 2 km --- A               B --- east_lead 2 km --- E
                             +--- t2 2 km ---+
    """
    nodes = [node("W", 0), node("A", 2), node("B", 4), node("E", 6)]
    tracks = [
        track("west_lead", "W", "A", 2, may_wait=False),
        track("t1", "A", "B", 2, TrackKind.THROUGH),
        track("t2", "A", "B", 2, TrackKind.THROUGH),
        track("east_lead", "B", "E", 2, may_wait=False),
    ]
    return area(nodes, tracks, legs, id, **{"kind": AreaKind.TERMINAL, **fields})


def with_track(area, id, **fields):
    """The area with some fields of one track changed."""
    return replace(area, tracks={**area.tracks, id: replace(area.tracks[id], **fields)})


def with_gate(area, node, boundary, track="1"):
    gated = replace(area.nodes[node], gate=Gate(boundary=boundary, track=track))
    return replace(area, nodes={**area.nodes, node: gated})


# Trains


def eastbound(train, train_class=MANIFEST, at="10:00", **fields):
    """A leg from W to E, or to E from a `position`."""
    return _leg(train, train_class, at, Direction.FORWARD, "W", "E", fields)


def westbound(train, train_class=MANIFEST, at="10:00", **fields):
    """A leg from E to W, or to W from a `position`."""
    return _leg(train, train_class, at, Direction.REVERSE, "E", "W", fields)


def _leg(train, train_class, at, direction, origin, destination, fields):
    defaults = {
        "length": TRAIN_LENGTH,
        "origins": frozenset() if fields.get("position") else frozenset({origin}),
        "destinations": frozenset({destination}),
    }
    return Leg(
        train=train,
        train_class=train_class.id,
        direction=direction,
        entry=clock(at),
        **{**defaults, **fields},
    )


def work(kind=WorkKind.CREW_CHANGE, length_minutes=10, tracks=("t1", "t2")):
    return WorkEvent(kind=kind, duration=minutes(length_minutes), tracks=frozenset(tracks))


# Corridors


def corridor_of(*areas, boundaries=()):
    """Areas as they are, and boundaries as (id, one area, the other)."""
    chart = Chart(
        name="Test corridor",
        time_zone=TIME_ZONE,
        units=Units.METRIC,
        areas=tuple(each.id for each in areas),
        boundaries={id: Boundary(id=id, name=id, areas=(a, b)) for id, a, b in boundaries},
        classes=CLASSES,
    )
    return Corridor(chart=chart, areas={each.id: each for each in areas})


def corridor(*trains, in_terminal=None):
    """50 minutes from end to end. Each boundary has one track, "1".

    T1: one_loop(), 22 min --|T1-Y|-- Y: terminal(), 6 min --|Y-T2|-- T2: one_loop(), 22 min

    Each train is given by its first leg and runs through all three areas; the desks project that
    nothing delays it. `in_terminal` gives a train's fields in Y: {"Z1": {"work": (work(),)}}.
    """
    legs = {"T1": [], "Y": [], "T2": []}
    for first in trains:
        forward = first.direction is Direction.FORWARD
        start, end = ("T1", "T2") if forward else ("T2", "T1")
        near, far = ("T1-Y", "Y-T2") if forward else ("Y-T2", "T1-Y")
        later = replace(first, position=None, origins=frozenset({"W" if forward else "E"}))
        middle = replace(later, enters_by=near, leaves_by=far, entry=first.entry + minutes(22))
        legs[start].append(replace(first, leaves_by=near))
        legs["Y"].append(replace(middle, **(in_terminal or {}).get(first.train, {})))
        legs[end].append(replace(later, enters_by=far, entry=first.entry + minutes(28)))
    return corridor_of(
        with_gate(one_loop(*legs["T1"], id="T1"), "E", "T1-Y"),
        with_gate(with_gate(terminal(*legs["Y"]), "W", "T1-Y"), "E", "Y-T2"),
        with_gate(one_loop(*legs["T2"], id="T2"), "W", "Y-T2"),
        boundaries=[("T1-Y", "T1", "Y"), ("Y-T2", "Y", "T2")],
    )


def with_area(corridor, id, **fields):
    """The corridor with some fields of one area changed."""
    return replace(corridor, areas={**corridor.areas, id: replace(corridor.areas[id], **fields)})


# Plans made by hand


def run(area, train, at, tracks, waits=None, work_on=None):
    """A train's movement at full speed over the tracks, named as in "west loop east".

    `waits` gives the minutes that it stands at a track's far end. It does all its work, back to
    back, on arriving at the end of `work_on`; `waits` must leave the time for it.
    """
    leg = next(each for each in area.legs if each.train == train)
    passages, enter = [], clock(at)
    for id in tracks.split():
        to_go = leg.position.to_go if leg.position and not passages else None
        arrive = enter + run_time(leg, area.tracks[id], to_go)
        leave = arrive + minutes((waits or {}).get(id, 0))
        done = tuple(_back_to_back(leg.work, arrive)) if id == work_on else ()
        passages.append(Passage(track=id, enter=enter, arrive=arrive, leave=leave, work=done))
        enter = leave
    return Movement(train=train, area=area.id, passages=tuple(passages))


def _back_to_back(events, start):
    for event in events:
        yield WorkDone(kind=event.kind, start=start, end=start + event.duration)
        start += event.duration


def plan_of(corridor, *movements):
    """The movements, with a crossing wherever one ends at a boundary."""
    crossings = []
    for movement in movements:
        here, last = corridor.areas[movement.area], movement.passages[-1]
        leg = next(each for each in here.legs if each.train == movement.train)
        if leg.leaves_by is not None:
            (beyond,) = set(corridor.chart.boundaries[leg.leaves_by].areas) - {here.id}
            gate = here.nodes[here.tracks[last.track].far_end(leg.direction)].gate
            crossings.append(
                Crossing(
                    train=leg.train,
                    boundary=gate.boundary,
                    track=gate.track,
                    time=last.leave,
                    from_area=here.id,
                    to_area=beyond,
                )
            )
    return Plan(movements=movements, crossings=tuple(sorted(crossings, key=lambda c: c.time)))
