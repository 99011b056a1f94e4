"""When trains start, when they are wanted, and what the desks are told to expect."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from heapq import heappop, heappush
from random import Random

from railstitch.model.area import Area, AreaKind
from railstitch.model.running import run_time
from railstitch.model.trains import Leg
from railstitch.model.units import HOUR, MINUTE
from railstitch.synthetic.network import Network
from railstitch.synthetic.traffic import Journey

_LEAST_WINDOW = 0.4
"""However long its journey, a train may start at any time in this share of the horizon."""
_HISTORY_SPREAD = (0.3, 1.9)
"""How far one train's history strays from its class's usual delay and dwell."""
_WITHIN_SLOT = (0.15, 0.85)
_WANT_STEP = 15 * MINUTE


def timed(
    random: Random, network: Network, journeys: Sequence[Journey], hours: int
) -> list[Journey]:
    slots = _starting_slots(random, journeys)
    return [
        _project(random, network, journey, slot, hours * HOUR)
        for journey, slot in zip(journeys, slots, strict=True)
    ]


def _starting_slots(random: Random, journeys: Sequence[Journey]) -> list[float]:
    """From 0 to 1, spreading out the trains that start from one place. 0 for those on line."""
    queues = defaultdict(list)
    for index, journey in enumerate(journeys):
        area, leg = journey.legs[0]
        if leg.position is None:
            queues[area, leg.direction].append(index)
    slots = [0.0] * len(journeys)
    for queue in queues.values():
        for turn, index in enumerate(queue):
            slots[index] = (turn + random.uniform(*_WITHIN_SLOT)) / len(queue)
    return slots


def _project(
    random: Random, network: Network, journey: Journey, slot: float, horizon: int
) -> Journey:
    """Projections go by the train's history: they know nothing of other trains or today's work."""
    service = journey.service
    areas = [network.sites[area].area for area, _ in journey.legs]
    runs = [running_time(area, leg) for area, (_, leg) in zip(areas, journey.legs, strict=True)]
    allowed = [
        run * (1 + service.allowance)
        + max(sum(event.duration for event in leg.work), leg.min_dwell)
        for run, (_, leg) in zip(runs, journey.legs, strict=True)
    ]
    window = max(horizon - sum(allowed), _LEAST_WINDOW * horizon)
    projected = areas[0].start + rounded(slot * window, MINUTE)
    scheduled = float(projected)
    legs = []
    for area, (_, leg), run, allowance in zip(areas, journey.legs, runs, allowed, strict=True):
        in_terminal = area.kind is AreaKind.TERMINAL
        usual = service.allowance * run
        if in_terminal and leg.leaves_by is not None:
            usual = service.usual_dwell * MINUTE
        entry = projected
        projected += rounded(run + usual * random.uniform(*_HISTORY_SPREAD), MINUTE)
        scheduled += allowance
        want = None if in_terminal else rounded(scheduled, _WANT_STEP)
        legs.append((area.id, replace(leg, entry=entry, projected_exit=projected, want=want)))
    return replace(journey, legs=tuple(legs))


def rounded(seconds: float, step: int) -> int:
    """Up to a whole step."""
    return -int(-seconds // step) * step


def running_time(area: Area, leg: Leg) -> int:
    """By the quickest way, without a stop."""
    reached = [(0, node) for node in sorted(leg.origins)]
    if leg.position:
        track = area.tracks[leg.position.track]
        reached = [(run_time(leg, track, leg.position.to_go), track.far_end(leg.direction))]
    passed = set()
    while True:
        time, node = heappop(reached)
        if node in leg.destinations:
            return time
        if node not in passed:
            passed.add(node)
            for track in area.tracks_from(node, leg.direction):
                heappush(reached, (time + run_time(leg, track), track.far_end(leg.direction)))
