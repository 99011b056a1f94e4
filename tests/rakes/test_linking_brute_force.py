"""Linking against trying every successor and every place to wait."""

import math
import random
from itertools import permutations, product
from typing import NamedTuple

import pytest

from railstitch.model.outcome import Status
from railstitch.model.suburban.clock import DAY
from railstitch.model.suburban.rakes import LinkRules
from railstitch.timetable.rakes.linking import link_rakes
from tests.rakes.shuttles import run, station, timetable


def random_case(seed):
    pick = random.Random(seed)
    names = pick.choice(["AB", "ABC"])
    unit = pick.choice([10, 60, 180])  # With the largest, the day is longer than 24 hours.
    runs, place, clock = [], "A", 0
    count = pick.randint(2, 7 - len(names))
    types = pick.choice([[""], ["x", "y"]])
    for number in range(count):
        follows = pick.random() < 0.5
        origin = place if follows else pick.choice(names)
        depart = clock + pick.randint(0, 2) * unit if follows else pick.randint(0, 9) * unit
        place, clock = pick.choice(names), depart + pick.randint(0, 3) * unit
        fixed = f"s{number + 1}" if number + 1 < count and pick.random() < 0.12 else None
        more = {"rake_type": pick.choice(types), "next_service": fixed}
        runs.append(run(f"s{number}", origin, depart, place, clock, **more))
    stations = [
        station(
            name,
            pick.choice(["", "1", "1"]),
            stabling=pick.choice([None, 0, 0, 1, 1, 2]),
            turnaround=pick.randint(0, 1) * unit,
        )
        for name in names
    ]
    ways = [(*way, pick.randint(1, 3) * unit) for way in permutations(names, 2)]
    rules = LinkRules(
        turnaround=pick.choice([None, None, 0, unit * 60]),
        empty_moves=pick.random() < 0.8,
        closed_day=pick.random() < 0.5,
    )
    return timetable(runs, stations, [way for way in ways if pick.random() < 0.8]), rules


class Wait(NamedTuple):
    station: str
    start: float
    end: float
    rakes: int
    empty: int


class BruteForce:
    def __init__(self, table, rules):
        self.stations, self.rules = table.network.stations, rules
        self.services = list(table.services.values())
        self.far = {(a, b): 0 if a == b else math.inf for a, b in product(self.stations, repeat=2)}
        for way in table.network.empty_runs if rules.empty_moves else ():
            self.far[way.origin, way.destination] = way.run_time
        for via, a, b in product(self.stations, repeat=3):
            self.far[a, b] = min(self.far[a, b], self.far[a, via] + self.far[via, b])

    def best(self):
        best = None
        for links in self.linkings():
            for waits in product(*(list(self.waits(*link)) for link in links)):
                cost = sum(wait.rakes for wait in waits), sum(wait.empty for wait in waits)
                if (best is None or cost < best) and self.have_room(waits):
                    best = cost
        return best

    def linkings(self):
        services = self.services
        if self.rules.closed_day:
            choices = permutations(services)
        else:
            later = [[b for b in services if b.wanted > a.wanted] for a in services]
            choices = product(*([None, *each] for each in later))
        for nexts in choices:
            taken = [each.id for each in nexts if each]
            if len(taken) == len(set(taken)):
                firsts = [(None, each) for each in services if each.id not in taken]
                yield [*zip(services, nexts, strict=True), *firsts]

    def turn(self, name):
        own = self.stations[name].turnaround
        return own if self.rules.turnaround is None else self.rules.turnaround

    def move(self, origin, destination):
        return self.far[origin, destination] + self.turn(destination) * (origin != destination)

    def waits(self, before, after):
        fixed = before and before.next_service
        if (before and after and before.rake_type != after.rake_type) or (
            fixed and (not after or after.id != fixed)
        ):
            return
        for place in [after.timings[0].station] if fixed else self.stations:
            start, end, empty = -math.inf, math.inf, 0
            if before:
                last = before.timings[-1]
                start = max(last.arrive + self.turn(last.station), before.wanted + 1)
                start += self.move(last.station, place)
                empty += self.far[last.station, place]
            if after:
                end = after.wanted - self.move(place, after.timings[0].station)
                empty += self.far[place, after.timings[0].station]
            if empty < math.inf:
                days = math.ceil((start - end) / DAY) if self.rules.closed_day and not fixed else 0
                if start <= end + days * DAY:
                    yield Wait(place, start, end + days * DAY, days if before else 1, empty)

    def have_room(self, waits):
        termini = {timing.station for each in self.services for timing in each.timings}
        first = min(each.wanted for each in self.services)
        last = max(each.timings[-1].arrive for each in self.services)
        nights = [(first + last + DAY) // 2] if self.rules.closed_day else [-9 * DAY, 9 * DAY]
        shifts = [day * DAY for day in range(-4, 5)] if self.rules.closed_day else [0]
        for name, here in self.stations.items():
            own = [wait for wait in waits if wait.station == name]
            if here.stabling is None:
                continue
            platforms = (len(here.platforms) or math.inf) if name in termini else 0
            limits = [(night, here.stabling) for night in nights]
            limits += [(wait.start, here.stabling + platforms) for wait in own]
            for time, most in limits:
                if sum(w.start <= time + shift < w.end for w in own for shift in shifts) > most:
                    return False
        return True


def agrees(seed):
    table, rules = random_case(seed)

    linking = link_rakes(table, rules)

    best = BruteForce(table, rules).best()
    if best is None:
        assert (linking.status, bool(linking.reasons)) == (Status.INFEASIBLE, True), seed
    else:
        found = (linking.status, linking.lower_bound, linking.fleet, linking.empty_running)
        assert found == (Status.OPTIMAL, best[0], *best), seed
    return best is not None


@pytest.mark.parametrize("first_seed", [0, 100])
def test_fleet_and_empty_running_are_those_of_brute_force(first_seed):
    linkable = [agrees(seed) for seed in range(first_seed, first_seed + 100)]

    assert 20 < sum(linkable) < 90
