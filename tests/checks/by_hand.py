"""Plans written out as a timetable, so that no code works out the times under test."""

from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

from railstitch.checks.area import check_area
from railstitch.checks.occupation import needs_of
from railstitch.checks.runs import match
from railstitch.model.layout import Direction, TrackKind
from railstitch.model.plan import Movement, Passage
from railstitch.model.signalling import Signal, Signalling
from railstitch.model.timetable import Call
from railstitch.model.units import CENTS
from tests.railways import MANIFEST, TIME_ZONE, area, clock, minutes, node, track


def moves(train, at, passages, area="T1", **changes):
    """As in "west 10:10, loop 10:12 10:15": a track, the arrival at its end, and any departure.

    A keyword names a track, and gives further fields of its passages.
    """
    made, enter = [], clock(at)
    for text in passages.split(","):
        id, *times = text.split()
        arrive, leave = clock(times[0]), clock(times[-1])
        fields = changes.get(id, {})
        made.append(Passage(track=id, enter=enter, arrive=arrive, leave=leave, **fields))
        enter = leave
    return Movement(train=train, area=area, passages=tuple(made))


def kinds(railway, *movements):
    return [fault.kind for fault in check_area(railway, movements).faults]


def told(railway, *movements):
    """The one fault's kind and sentence, without the day and the time zone."""
    (fault,) = check_area(railway, movements).faults
    return f"{fault.kind}: {fault}".replace("2026-03-02 ", "").replace(" CST", "")


def cost(railway, *movements):
    """Of a plan that must pass."""
    verdict = check_area(railway, movements)
    assert [str(fault) for fault in verdict.faults] == []
    return verdict.cost


def run_of(railway, movement):
    runs, _ = match({railway.id: railway}, [movement])
    return runs[movement.train, railway.id]


def held(railway, movement, id):
    """Each time that the train holds a node, or a block of a track, as in "10:00-10:11"."""
    needs = needs_of([run_of(railway, movement)])
    return [f"{_time(need.start)}-{_time(need.end)}" for need in needs if need.id == id]


def _time(time):
    return f"{datetime.fromtimestamp(time, ZoneInfo(TIME_ZONE)):%H:%M:%S}".removesuffix(":00")


def priced(railway, **fields):
    """With the manifest class costing nothing but this. Costs are given in units a minute."""
    rates = {name: 60 * CENTS * value for name, value in fields.items() if name.endswith("_cost")}
    ranking = replace(MANIFEST, **{"delay_cost": 0, **fields, **rates})
    return replace(railway, classes={**railway.classes, MANIFEST.id: ranking})


def call(at, tracks, arrival=None, departure=None, stop=None, **fields):
    return Call(
        at=at,
        tracks=frozenset(tracks.split()),
        arrival=arrival and clock(arrival),
        departure=departure and clock(departure),
        stop=None if stop is None else minutes(stop),
        **fields,
    )


def station(*legs, home=None, routes=(), release=Signalling.release, **fields):
    """7 minutes from end to end. `home` are further fields of the signal at A.

                                          +- to1 1 km - C - p1 2 km - D - off1 1 km -+
    W --- in 2 km --- A --- neck 1 km --- B                                          E
                                          +- to2 1 km - F - p2 2 km - G - off2 1 km -+

    Eastbound, signals stand at A, D and G. Westbound, they stand at C and F.
    """
    places = {"W": 0, "A": 2, "B": 3, "C": 4, "F": 4, "D": 6, "G": 6, "E": 7}
    tracks = [
        track("in", "W", "A", 2),
        track("neck", "A", "B", 1),
        track("to1", "B", "C", 1),
        track("p1", "C", "D", 2, TrackKind.PLATFORM),
        track("off1", "D", "E", 1),
        track("to2", "B", "F", 1),
        track("p2", "F", "G", 2, TrackKind.PLATFORM),
        track("off2", "G", "E", 1),
    ]
    signals = [Signal(id="home", track="in", direction=Direction.FORWARD, **(home or {}))]
    signals += (
        Signal(id=f"{id}-{way}", track=id, direction=way)
        for id in ("p1", "p2")
        for way in Direction
    )
    signalling = Signalling(signals=tuple(signals), routes=tuple(routes), release=release)
    nodes = [node(id, at) for id, at in places.items()]
    return area(nodes, tracks, legs, **{"signalling": signalling, **fields})
