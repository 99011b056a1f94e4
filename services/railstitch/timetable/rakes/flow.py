"""The cheapest flow of rakes: the fewest first, and then the least empty running."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from railstitch.timetable.program import Program
from railstitch.timetable.rakes.min_cost import min_cost_flow
from railstitch.timetable.rakes.network import Arc, Space


class Flow(NamedTuple):
    amounts: list[int] | None
    """On each arc."""
    proven: bool
    """It is the cheapest or, with none, there is none."""
    least_fleet: int = 0


def cheapest_flow(network: Space, deadline: float) -> Flow:
    """Types are independent flows until they want the same room, and then a harder problem."""
    arcs = network.arcs
    apart = _by_type(network, sharing=False)
    if apart is None:
        return Flow(None, proven=True)
    least = _cost(arcs, apart)
    if _shares_fairly(arcs, apart):
        return Flow(apart, True, least[0])
    in_turn = _by_type(network, sharing=True)
    if in_turn is not None and _cost(arcs, in_turn) == least:
        return Flow(in_turn, True, least[0])
    return _together(network, in_turn, least[0], deadline)


def _cost(arcs: Sequence[Arc], amounts: Sequence[int]) -> tuple[int, int]:
    used = [(arc, amount) for arc, amount in zip(arcs, amounts, strict=True) if amount]
    return sum(arc.rakes * n for arc, n in used), sum(arc.empty * n for arc, n in used)


def _shares_fairly(arcs: Sequence[Arc], amounts: Sequence[int]) -> bool:
    used: Counter[object] = Counter()
    for arc, amount in zip(arcs, amounts, strict=True):
        if arc.shared and amount:
            used[arc.shared] += amount
            if used[arc.shared] > arc.capacity:
                return False
    return True


def _by_type(network: Space, *, sharing: bool) -> list[int] | None:
    """With `sharing`, each type has the room that those before it left. The smallest is first."""
    places: dict[str, list[int]] = defaultdict(list)
    for place, arc in enumerate(network.arcs):
        places[arc.rake_type].append(place)
    amounts = [0] * len(network.arcs)
    used: dict[object, int] = {}
    for own in sorted(places.values(), key=len):
        arcs = [network.arcs[place] for place in own]
        capacities = [arc.capacity - used.get(arc.shared, 0) for arc in arcs]
        found = min_cost_flow(network, arcs, capacities)
        if found is None:
            return None
        for place, arc, amount in zip(own, arcs, found, strict=True):
            amounts[place] = amount
            if sharing and arc.shared:
                used[arc.shared] = used.get(arc.shared, 0) + amount
    return amounts


def _together(network: Space, known: list[int] | None, least_fleet: int, deadline: float) -> Flow:
    arcs, program = network.arcs, _program(network)
    rakes = {place: arc.rakes for place, arc in enumerate(arcs) if arc.rakes}
    fleet_is_proven = known is not None and _cost(arcs, known)[0] == least_fleet
    if not fleet_is_proven:
        found, fleet_is_proven = program.minimise(rakes, deadline)
        known = _cheaper(arcs, known, found)
    if known is None or not fleet_is_proven:
        return Flow(known, fleet_is_proven, least_fleet)
    fleet = _cost(arcs, known)[0]
    program.require(rakes, fleet, fleet)
    empty = {place: arc.empty for place, arc in enumerate(arcs) if arc.empty}
    found, proven = program.minimise(empty, deadline)
    return Flow(_cheaper(arcs, known, found), proven and found is not None, fleet)


def _cheaper(arcs: Sequence[Arc], *flows: list[int] | None) -> list[int] | None:
    return min(filter(None, flows), key=lambda amounts: _cost(arcs, amounts), default=None)


def _program(network: Space) -> Program:
    program = Program(arc.capacity for arc in network.arcs)
    balances: list[dict[int, int]] = [{} for _ in network.supplies]
    sharers = defaultdict(list)
    for place, arc in enumerate(network.arcs):
        balances[arc.tail][place], balances[arc.head][place] = 1, -1
        if arc.shared:
            sharers[arc.shared, arc.capacity].append(place)
    for terms, supply in zip(balances, network.supplies, strict=True):
        program.require(terms, supply, supply)
    for (_, capacity), places in sharers.items():
        program.require(dict.fromkeys(places, 1), 0, capacity)
    return program
