"""Seeded corridors that no railway would build: short tracks, double slips, odd speeds.

Nodes stand in columns of one or two, and tracks join a column to the next or the one after.
"""

import random
from dataclasses import replace
from itertools import pairwise

from railstitch.model.errors import InputError
from railstitch.model.layout import Closure, Direction, Gate, Permission
from railstitch.model.trains import Leg, Position, WorkEvent, WorkKind
from railstitch.model.units import HOUR, METRE
from tests.area.central import CentralRailway
from tests.railways import CLASSES, START, area, corridor_of, node, track

SPEEDS = (17.0, 40.0, 60.0, 96.56064)
TRACK_KM = (0.03, 0.1, 0.3, 0.6, 0.9, 1.337, 3)
TRAIN_METRES = (40, 300, 600, 900, 1500)


def _as_it_is(rng, *values):
    return values[-1]


def odd_corridor(seed, trains=4, dress_area=_as_it_is, dress_leg=_as_it_is):
    """One to three areas in a chain. Each train has a route, though not all have a plan.

    `dress_area(rng, area)` and `dress_leg(rng, area, leg)` may add rules.
    """
    rng = random.Random(seed)
    widths = [rng.choice((1, 2)) for _ in range(rng.randint(2, 4))]
    areas = [dress_area(rng, _area(rng, index, widths)) for index in range(len(widths) - 1)]
    for _ in range(20 * trains):
        names = {leg.train for each in areas for leg in each.legs}
        if len(names) < trains:
            areas = _with_train(rng, areas, f"Q{len(names)}", dress_leg)
    return _chain(areas)


def _chain(areas):
    pairs = pairwise(each.id for each in areas)
    return corridor_of(*areas, boundaries=[(f"{a}-{b}", a, b) for a, b in pairs])


def _area(rng, index, widths):
    inner = [rng.choice((1, 2)) for _ in range(rng.randint(1, 5))]
    columns = [
        [f"{column}{row}" for row in "ab"[:width]]
        for column, width in enumerate((widths[index], *inner, widths[index + 1]))
    ]
    gates = {}
    if index > 0:
        gates |= {id: Gate(boundary=f"T{index - 1}-T{index}", track=id[-1]) for id in columns[0]}
    if index < len(widths) - 2:
        gates |= {id: Gate(boundary=f"T{index}-T{index + 1}", track=id[-1]) for id in columns[-1]}
    nodes = [node(id, int(id[0]), gate=gates.get(id)) for column in columns for id in column]
    tracks = [_track(rng, f"t{n}", *ends) for n, ends in enumerate(_joins(rng, columns))]
    return area(
        nodes,
        tracks,
        id=f"T{index}",
        separation=rng.choice((0, 0, 1, 90)),
        closures=tuple(_closure(rng, rng.choice(tracks)) for _ in range(rng.randint(0, 3))),
        permissions=tuple(_permission(rng, each) for each in rng.sample(tracks, 2)),
    )


def _joins(rng, columns):
    for here, there in pairwise(columns):
        yield from dict.fromkeys([(here[0], there[0]), (here[-1], there[-1])])
        for _ in range(rng.randint(0, 2)):
            yield rng.choice(here), rng.choice(there)
    for here, there in zip(columns, columns[2:], strict=False):
        if rng.random() < 0.15:
            yield rng.choice(here), rng.choice(there)


def _track(rng, id, start, end):
    return track(
        id,
        start,
        end,
        rng.choice(TRACK_KM),
        speed=rng.choice(SPEEDS),
        reverse_speed=rng.choice(SPEEDS),
        may_wait=rng.random() < 0.7,
        one_way=rng.choice((None,) * 14 + tuple(Direction)),
        cost=rng.choice((0, 0, 150)),
    )


def _closure(rng, closed):
    start = START + rng.choice((-600, 0, 300, 900, HOUR, HOUR + 300))
    return Closure(track=closed.id, start=start, end=start + rng.choice((60, 900)))


def _permission(rng, ruled):
    whom = rng.choice(({"train": "Q1"}, {"train_class": "coal"}, {"direction": Direction.REVERSE}))
    return Permission(track=ruled.id, **whom, **rng.choice(({"allowed": False}, {"cost": 725})))


def _with_train(rng, areas, name, dress_leg):
    """The areas with one more train, or as they were if it could not run."""
    direction = rng.choice(list(Direction))
    first, last = sorted(rng.choices(range(len(areas)), k=2))
    way = areas[first : last + 1][:: 1 if direction is Direction.FORWARD else -1]
    boundaries = [None, *("-".join(sorted((a.id, b.id))) for a, b in pairwise(way)), None]
    train = Leg(
        train=name,
        train_class=rng.choice(list(CLASSES)),
        length=rng.choice(TRAIN_METRES) * METRE,
        max_speed=rng.choice((None, 50.0)),
        direction=direction,
        destinations=frozenset(),
        entry=START + rng.choice((-60, 0, 100, 400, 900)),
    )
    legs = {each.id: () for each in areas}
    for here, (enters_by, leaves_by) in zip(way, pairwise(boundaries), strict=True):
        leg = _leg(rng, here, replace(train, enters_by=enters_by, leaves_by=leaves_by))
        if not _is_well_placed(here, leg):
            return areas
        legs[here.id] = (dress_leg(rng, here, leg),)
    try:
        CentralRailway(_chain([replace(each, legs=legs[each.id]) for each in areas]))
    except InputError:
        return areas
    return [replace(each, legs=each.legs + legs[each.id]) for each in areas]


def _leg(rng, here, leg):
    columns = sorted({id[0] for id in here.nodes}, reverse=leg.direction is Direction.REVERSE)

    def ends(boundary, usual):
        column = usual if boundary or rng.random() < 0.6 else rng.choice(columns[1:-1])
        return frozenset(id for id in here.nodes if id[0] == column)

    work = [
        WorkEvent(
            kind=kind,
            duration=rng.choice((30, 200)),
            tracks=frozenset(rng.sample(list(here.tracks), 1 + len(here.tracks) // 2)),
        )
        for kind in rng.sample(list(WorkKind), rng.choice((0, 0, 0, 1, 2, 3)))
    ]
    leg = replace(
        leg,
        origins=ends(leg.enters_by, columns[0]),
        destinations=ends(leg.leaves_by, columns[-1]),
        want=rng.choice((None, START + 600)),
        min_dwell=rng.choice((0, 0, 0, 100, 250)),
        work=tuple(work),
    )
    if leg.enters_by is None and rng.random() < 0.3:
        return replace(leg, origins=frozenset(), position=_position(rng, here, leg))
    return leg


def _position(rng, here, leg):
    under = [rng.choice(list(here.tracks.values()))]
    to_go = rng.choice((0, under[0].length // 3))
    while sum(each.length for each in under) - to_go < leg.length:
        rear = under[-1].near_end(leg.direction)
        behind = [each for each in here.tracks.values() if each.far_end(leg.direction) == rear]
        if not behind:
            break
        under.append(rng.choice(behind))
    return Position(track=under[0].id, to_go=to_go, behind=tuple(each.id for each in under[1:]))


def _is_well_placed(here, leg):
    """It has somewhere to go, and stands neither across a boundary nor where another train does."""
    under = _under(here, leg)
    return not (
        leg.origins & leg.destinations
        or any(under & _under(here, other) for other in here.legs)
        or any(here.nodes[id].gate for id in under if id in here.nodes)
    )


def _under(here, leg):
    tracks = (leg.position.track, *leg.position.behind) if leg.position else ()
    circuits = {here.tracks[id].circuit for id in tracks} - {None}
    return {*tracks, *circuits, *(here.tracks[id].near_end(leg.direction) for id in tracks)}
