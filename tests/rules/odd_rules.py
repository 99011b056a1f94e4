"""Seeded odd corridors under every rule at once: freight, timetables, signals and formations."""

import random
from dataclasses import replace

from railstitch.area.railway.source import RailwaySource
from railstitch.model.errors import InputError
from railstitch.model.layout import Direction, Permission, SlowOrder, TrackKind
from railstitch.model.rulebook import Clearance, Rulebook
from railstitch.model.signalling import Release, Route, Signal, Signalling
from railstitch.model.timetable import Call, Formation, Path
from railstitch.model.trains import Leg
from railstitch.model.units import CENTS, HOUR, METRE
from tests.area.odd_railways import odd_corridor
from tests.railways import COAL, INTERMODAL, MANIFEST, START

CLASSES = {
    each.id: each
    for each in (
        replace(INTERMODAL, late_grace=100, early_cost=90 * CENTS, early_grace=50),
        replace(MANIFEST, stop_cost=150 * CENTS, call_costs=((0, 70 * CENTS),)),
        replace(COAL, delay_cost=0, stop_cost=40 * CENTS),
    )
}


def odd_rules_corridor(seed, trains=4, formations=True):
    """Each train has a route, though not all corridors have a plan. Formations add trains."""
    railway, rng = odd_corridor(seed, trains, _with_rules, _with_duties), random.Random(seed)
    areas = {
        id: _with_formation(rng, area) if formations else area for id, area in railway.areas.items()
    }
    return replace(railway, chart=replace(railway.chart, classes=CLASSES), areas=areas)


def _sometimes(rng, odds, value, otherwise=None):
    return value if rng.random() < odds else otherwise


def _with_rules(rng, area):
    has_signals = rng.random() < 0.4
    tracks = [_track(rng, each, has_signals) for each in area.tracks.values()]
    fares = (
        Permission(track=each.id, direction=rng.choice(list(Direction)), hourly_cost=55 * CENTS)
        for each in rng.sample(tracks, 2)
    )
    area = replace(
        area,
        tracks={each.id: each for each in tracks},
        classes=CLASSES,
        permissions=(*area.permissions, *fares),
        slow_orders=tuple(_slow_order(rng, rng.choice(tracks)) for _ in range(rng.randint(0, 2))),
        rules=Rulebook(
            clearance=_sometimes(rng, 0.3 * bool(area.separation), Clearance.HEAD, Clearance.TAIL),
            horizon=_sometimes(rng, 0.4, START + rng.choice((300, 700, 1500))),
            long_trains_in_sidings=rng.random() < 0.7,
            heavy_tons_per_brake=100,
            heavy_keeps_main_against=frozenset({"coal", "manifest"}),
            relief_crew_cost=_sometimes(rng, 0.7, 500 * CENTS),
        ),
    )
    return replace(area, signalling=_signalling(rng, area)) if has_signals else area


def _track(rng, track, has_signals):
    track = replace(track, kind=_sometimes(rng, 0.3, TrackKind.SIDING, track.kind))
    if rng.random() < 0.25:  # Tracks that leave one node, as the legs of a switch do.
        return replace(track, circuit=f"c{track.start}")
    return track if has_signals else replace(track, blocks=rng.choice((1, 1, 1, 2, 3)))


def _slow_order(rng, track):
    start = START + rng.choice((-600, 200, 600))
    end = start + rng.choice((100, HOUR))
    return SlowOrder(track=track.id, speed=rng.choice((10.0, 30.0)), start=start, end=end)


def _signalling(rng, area):
    signals = []
    for track in area.tracks.values():
        for direction in Direction:
            beyond = [each.id for each in area.tracks_from(track.far_end(direction), direction)]
            signal = Signal(
                id=f"{track.id} {direction}",
                track=track.id,
                direction=direction,
                may_wait=rng.random() < 0.8,
                safety_zone=tuple(rng.sample(beyond, min(len(beyond), rng.randint(0, 1)))),
                safety_time=rng.choice((0, 20)),
            )
            signals += _sometimes(rng, 0.6, [signal], [])
    signalling = Signalling(signals=tuple(signals), release=rng.choice(list(Release)))
    routes = [
        Route(id=f"r{n}", tracks=tracks, direction=way, release=rng.choice((None, *Release)))
        for n, (tracks, way) in enumerate(_routes(area, signalling))
        if rng.random() < 0.85
    ]
    return replace(signalling, routes=tuple(_sometimes(rng, 0.5, routes, ())))


def _routes(area, signalling):
    for way in Direction:
        starts = {
            area.tracks[s.track].far_end(way) for s in signalling.signals if s.direction is way
        }
        starts |= {node for node in area.nodes if not area.tracks_from(node, way.opposite)}
        unfinished = [(track,) for node in sorted(starts) for track in area.tracks_from(node, way)]
        while unfinished:
            tracks = unfinished.pop()
            onward = area.tracks_from(tracks[-1].far_end(way), way)
            if signalling.signal_after(tracks[-1].id, way) or not onward:
                yield tuple(each.id for each in tracks), way
            else:
                unfinished += [(*tracks, each) for each in onward]


def _with_duties(rng, area, leg):
    """Like a train's length, its load and its losses are the same in every area."""
    own = random.Random(f"{leg.train} {leg.length} {leg.entry}")
    leg = replace(
        leg,
        speed_factor=own.choice((1, 1, 0.7)),
        braking=own.choice((0, 0, 0, 25)),
        starting=own.choice((0, 0, 0, 40)),
        hazmat=own.random() < 0.1,
        tons_per_brake=own.choice((None, 75, 125, 125)),
        crew_limit=_sometimes(rng, 0.2, START + rng.choice((900, 2 * HOUR))),
    )
    way = _some_way(rng, area, leg)
    if not way or rng.random() < 0.3:
        return leg
    stations = sorted(rng.sample(range(len(way)), min(len(way), rng.randint(1, 2))))
    leg = replace(leg, calls=tuple(_call(rng, area, way[each]) for each in stations))
    turn = way[stations[-1]]
    if leg.leaves_by is None and turn.blocks == 1 and rng.random() < 0.4:
        call = replace(leg.calls[-1], tracks=frozenset({turn.id}), stop=60, reverses=True)
        back = rng.choice(way[: stations[-1] + 1]).near_end(leg.direction)
        if area.nodes[back].gate is None:
            return replace(leg, calls=(*leg.calls[:-1], call), destinations=frozenset({back}))
    ways = [way, _some_way(rng, area, leg)]
    paths = [Path(tracks=tuple(t.id for t in w), cost=rng.choice((0, 300))) for w in ways if w]
    return replace(leg, paths=tuple(_sometimes(rng, 0.3, paths, ())))


def _some_way(rng, area, leg):
    way = [area.tracks[leg.position.track]] if leg.position else []
    node = way[0].far_end(leg.direction) if way else rng.choice(sorted(leg.origins))
    while node not in leg.destinations:
        if not (onward := area.tracks_from(node, leg.direction)):
            return []
        way.append(rng.choice(onward))
        node = way[-1].far_end(leg.direction)
    return way


def _call(rng, area, track):
    parallel = [each.id for each in area.tracks.values() if each.start[0] == track.start[0]]
    return Call(
        at=track.end,
        tracks=frozenset(parallel),
        arrival=_sometimes(rng, 0.8, START + rng.choice((0, 300, 900))),
        departure=_sometimes(rng, 0.5, START + rng.choice((300, 1000))),
        stop=rng.choice((None, None, 0, 45)),
        platform=track.id,
        change_cost=rng.choice((0, 200)),
    )


def _with_formation(rng, area):
    """A turn, a coupling or a split of new trains, if some track allows one."""
    for _ in range(3):
        track = rng.choice(list(area.tracks.values()))
        ends = (area.nodes[track.start], area.nodes[track.end])
        if track.blocks > 1 or track.length < 600 * METRE or any(each.gate for each in ends):
            continue
        coming, going = rng.choice(((1, 1), (2, 1), (1, 2)))
        arriving = [_unit(rng, area, f"{area.id}a{n}", track, arrives=True) for n in range(coming)]
        leaving = [_unit(rng, area, f"{area.id}d{n}", track, arrives=False) for n in range(going)]
        formation = Formation(
            track=track.id,
            arriving=tuple(each.train for each in arriving),
            leaving=tuple(each.train for each in leaving),
            duration=rng.choice((0, 120)),
        )
        formed = replace(area, legs=(*area.legs, *arriving, *leaving), formations=(formation,))
        try:
            RailwaySource(formed).outline()
        except InputError:
            continue
        return formed
    return area


def _unit(rng, area, train, track, arrives):
    direction = rng.choice(list(Direction))
    near, far = track.near_end(direction), track.far_end(direction)
    node, way = (near, direction.opposite) if arrives else (far, direction)
    while (onward := area.tracks_from(node, way)) and rng.random() < 0.8:
        further = rng.choice(onward).far_end(way)
        node = node if area.nodes[further].gate else further
    return Leg(
        train=train,
        train_class=rng.choice(list(CLASSES)),
        length=rng.choice((100, 300)) * METRE,
        starting=rng.choice((0, 0, 15)),
        direction=direction,
        origins=frozenset({node if arrives else near}),
        destinations=frozenset({far if arrives else node}),
        entry=START + rng.choice((0, 200, 900)),
        starts_on=None if arrives else track.id,
        ends_on=track.id if arrives else None,
    )
