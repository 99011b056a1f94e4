"""Seeded problems with every feature of the engine, small enough to solve by trying everything."""

import random
from dataclasses import replace

from railstitch.engine.problem import Claim, Closure, Cost, Link, Operation, Problem, Train

RESOURCES = ("west", "east", "junction", "loop 1", "loop 2")
LOOP = (3, 4)
SLACK = 6
"""How much later than it could a train may finish."""


def tiny_problem(seed, *, origin=0, deadlines=True, regular=False):
    """Two to four trains on five resources, with times counted from `origin`.

    Without `deadlines` the last operations have no latest start. A `regular` problem has no cost
    for being early or for waiting, so starting sooner never costs more.
    """
    rng = random.Random(seed)
    plain = rng.random() < 0.4  # Only bare handovers, which is where swaps arise.
    maker = _Maker(rng, origin, deadlines, regular, plain)
    trains = tuple(maker.train(f"T{number}") for number in range(rng.choice((2, 3, 3, 4))))
    return Problem(
        trains=trains,
        resources=RESOURCES,
        closures=tuple(maker.closure() for _ in range(rng.choice((0, 0, 1, 2)))),
        links=tuple(maker.link(trains) for _ in range(rng.choice((0, 0, 1, 2)))),
    )


def with_horizon(problem, seed, *, origin=0):
    """Nothing costs by the second after some time. Until then, some operations do as they run."""
    rng = random.Random(seed)
    horizon = origin + rng.randint(3, 9)

    def ended(operation):
        costs = list(operation.costs)
        costs += [Cost(max(horizon, each.threshold), -each.rate) for each in costs if each.rate]
        fare = rng.choice((0, 0, 1, 2)) if operation.duration else 0
        if fare:
            costs += Cost(horizon - operation.duration, -fare), Cost(horizon, fare)
        charge = operation.charge + fare * operation.duration
        return operation._replace(costs=tuple(costs), charge=charge, wait_until=horizon)

    trains = (Train(each.name, tuple(map(ended, each.operations))) for each in problem.trains)
    return replace(problem, trains=tuple(trains))


def with_no_waiting(problem, seed):
    """About half of the operations must end as soon as they can."""
    rng = random.Random(seed)
    links = (
        Link(number, successor, number, index, -operation.duration)
        for number, train in enumerate(problem.trains)
        for index, operation in enumerate(train.operations)
        if rng.random() < 0.5
        for successor in operation.successors
    )
    return replace(problem, links=(*problem.links, *links))


def shuttles(seed, rakes, trips, *, turn=300, latest=None):
    """Rakes that go to and fro on a single line with two loops, and turn on fixed platforms.

    Each trip is a train, which keeps its platform until the next has left it. Trips have departure
    times, lose time in stopping, and must end within `latest` of when they should.
    """
    rng = random.Random(seed)
    sections, loops, platforms = (0, 1, 2), ((3, 4), (5, 6)), ((7, 8, 9), (10, 11, 12))
    trains, links = [], []
    for rake in range(rakes):
        at = rng.randrange(2000)
        for trip in range(trips):
            number, end = len(trains), (rake + trip) % 2
            way = slice(None, None, 1 if end else -1)
            operations = [Operation(10, (1,), at)]
            for section, loop in zip(sections[way], loops[way], strict=False):
                first = len(operations) + 1
                operations.append(Operation(60, (first, first + 1, first + 2), claims=_on(section)))
                stops = [Operation(50, (first + 3,), claims=_on(each)) for each in loop]
                operations += stops[0]._replace(duration=20), *stops
                links += (Link(number, first + k, number, first - 1, -60) for k in range(3))
                links.append(Link(number, first + 3, number, first, -20))
            ended, platform, due = len(operations) + 2, _on(rng.choice(platforms[end])), at + 260
            deadline = None if latest is None else due + latest
            operations += (
                Operation(60, (ended - 1,), claims=_on(sections[way][-1])),
                Operation(30, (ended,), claims=platform),
                Operation(0, (ended + 1,), 0, deadline, claims=platform, costs=(Cost(due, 1),)),
                Operation(0),
            )
            if trip:
                links += (
                    Link(number - 1, ended, number, 0, turn),
                    Link(number, 1, number - 1, ended + 1, 5),
                )
            trains.append(Train(f"{rake}.{trip}", tuple(operations)))
            at = due + turn + rng.randrange(600)
    resources = tuple(map(str, range(13)))
    return Problem(trains=tuple(trains), resources=resources, links=tuple(links))


def _on(resource):
    return (Claim(resource, 0, 10),)


class _Maker:
    def __init__(self, rng, origin, deadlines, regular, plain):
        self.rng = rng
        self.origin = origin
        self.deadlines = deadlines
        self.regular = regular
        self.plain = plain

    def chance(self, probability):
        return self.rng.random() < probability

    def train(self, name):
        """Stages of one or two operations, each leading to the next stage or the one after."""
        count = self.rng.choice((2, 3, 3, 4))
        stages = [self.stage(last=place == count - 1) for place in range(count)]
        firsts = [sum(map(len, stages[:place])) for place in range(count + 1)]
        ready = self.origin + self.rng.randint(0, 3)
        operations = []
        for place, stage in enumerate(stages):
            window = self.window(ready, first=place == 0, last=place == count - 1)
            for operation in stage:
                successors = self.successors(firsts[place + 1 :])
                operations.append(operation._replace(successors=successors, **window))
            ready += max(operation.duration for operation in stage)
        return Train(name, tuple(operations))

    def successors(self, firsts):
        if len(firsts) == 1:
            return ()
        following = list(range(firsts[0], firsts[1]))
        if len(following) > 1 and self.chance(0.1):
            following.remove(self.rng.choice(following))
        if len(firsts) > 2 and self.chance(0.15):
            following.append(firsts[1])
        return tuple(following)

    def window(self, ready, *, first, last):
        earliest = ready if first or self.chance(0.3) else self.origin
        if last:
            return {"earliest": earliest, "latest": ready + SLACK if self.deadlines else None}
        pinned = self.chance(0.3 if first else 0.05)
        return {"earliest": earliest, "latest": ready + self.rng.randint(0, 1) if pinned else None}

    def stage(self, *, last):
        operation = self.operation(last=last)
        if not last and self.chance(0.3):
            shape = self.claim(0, operation.duration, last=False)
            return [operation._replace(claims=(shape._replace(resource=r),)) for r in LOOP]
        return [operation, self.operation(last=last)] if self.chance(0.25) else [operation]

    def operation(self, *, last):
        duration = self.rng.choice((0, 1, 1, 2))
        count = self.rng.choice((0, 0, 1) if last else (0, 1, 1, 1, 2))
        resources = self.rng.sample(range(len(RESOURCES) if self.chance(0.3) else LOOP[0]), count)
        return Operation(
            duration=duration,
            claims=tuple(self.claim(each, duration, last=last) for each in resources),
            costs=tuple(self.cost() for _ in range(self.rng.choice((1, 2) if last else (0, 0, 1)))),
            wait_rate=0 if self.regular else self.rng.choice((0, 0, 0, 1, 2)),
            charge=self.rng.choice((0, 0, 0, 2)),
        )

    def claim(self, resource, duration, *, last):
        if self.plain and not last:
            return Claim(resource)
        begin = self.rng.choice((0, 0, 0, 1, -1))
        if self.chance(0.7 if last else 0.25):
            return Claim(resource, begin, begin + self.rng.randint(1, 2), from_start=True)
        end = self.rng.choice((0, 0, 0, 1, 2, -1))
        length = duration + end - begin
        return Claim(resource, begin, end) if length >= (end != 0) else Claim(resource)

    def cost(self):
        return Cost(
            threshold=self.origin + self.rng.randint(0, 8),
            rate=self.rng.choice((0, 1, 1, 3)),
            step=self.rng.choice((0, 0, 4)),
            early_rate=0 if self.regular else self.rng.choice((0, 0, 1, 2)),
        )

    def closure(self):
        start = self.origin + self.rng.randint(0, 7)
        return Closure(self.rng.randrange(len(RESOURCES)), start, start + self.rng.randint(1, 3))

    def link(self, trains):
        first, second = self.rng.sample(range(len(trains)), 2)
        return Link(
            first,
            self.rng.randrange(len(trains[first].operations)),
            second,
            self.rng.randrange(len(trains[second].operations)),
            self.rng.randint(-1, 2),
        )
