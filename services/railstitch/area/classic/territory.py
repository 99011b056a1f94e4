"""The built-in movement planner: entry and want times in, plan out."""

import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from railstitch.area.classic.bookings import (
    Bookings,
    Path,
    in_whole_seconds,
    rolling_operations,
    spans_of,
)
from railstitch.area.classic.routing import Router
from railstitch.area.gates import gate_times
from railstitch.area.obstacles import cut_from
from railstitch.area.source import Source
from railstitch.engine.pieces import Gates
from railstitch.engine.problem import Cost, Link, Operation, Schedule, Start, Train, cost_of
from railstitch.engine.pruning import on_a_path, renumbered
from railstitch.engine.refuges import refuges
from railstitch.engine.result import Obstacle
from railstitch.engine.solve import solve
from railstitch.engine.spans import Span
from railstitch.model.answers import GateTime, Share
from railstitch.model.classic import Ask, Firmness, Reply
from railstitch.model.outline import LegTerms

_MOVES_A_LEG = 20
_MOST_REORDERINGS = 6
_LONGEST_UNTYING = 0.3
"""Seconds for the search where mending fails. Other times are likelier to help than more of it."""


class TerritoryPlanner:
    """Starts from its last plan, so that its answers are quick and change little.

    While one train is being stitched it only mends that plan. Otherwise it also searches.
    """

    def __init__(
        self, source: Source, terms: Sequence[LegTerms], seed: int, stop: threading.Event
    ) -> None:
        self._source, self._terms, self._seed, self._stop = source, terms, seed, stop
        piece = source.piece(terms)
        self._problem, self._gates = in_whole_seconds(piece.problem), piece.gates
        self._standing = [leg.standing for leg in source.outline().legs]
        trains = self._problem.trains
        is_refuge = refuges(self._problem)
        ranges = pairwise(accumulate((len(each.operations) for each in trains), initial=0))
        self._routers = [
            Router(train, gates, own.guide.rate, rolling, is_refuge[first:end])
            for train, gates, own, rolling, (first, end) in zip(
                trains, piece.gates, terms, rolling_operations(piece.problem), ranges, strict=True
            )
        ]
        self._paths: dict[int, Path] = {}
        self._spans: dict[int, list[Span]] = {}
        self.own_schedule: Schedule | None = None
        """Its first plan, which it makes from its projections."""

    def plan(self, asks: Sequence[Ask], seconds: float) -> Reply:
        """Without a plan for these times, the last one stands."""
        is_stitching = any(ask.firmness is Firmness.PROPOSED for ask in asks)
        if not asks:
            return Reply()
        stuck = self._mend(asks) if self._paths else asks[0].leg
        if stuck is not None or not is_stitching:
            limit = min(seconds, _LONGEST_UNTYING) if is_stitching else seconds
            obstacle = self._search(sorted(asks), limit, is_mended=stuck is None)
            if stuck is not None and obstacle is not None:
                obstacle = replace(obstacle, trains=obstacle.trains or (stuck,))
                cut = cut_from(obstacle, self._problem, areas=[self._source.outline().area])
                return Reply(cut=cut, is_final=True)
        self.own_schedule = self.own_schedule or self._schedule()
        return Reply(tuple(self._gate_times()))

    def finish(self) -> Share:
        schedule = self._schedule()
        plan = self._source.plan(self._terms, schedule)
        return Share(plan, cost_of(self._problem, schedule), tuple(self._gate_times()))

    def _schedule(self) -> Schedule:
        return tuple(self._paths[leg] for leg in range(len(self._gates)))

    def _gate_times(self) -> Iterator[GateTime]:
        for leg, gates in enumerate(self._gates):
            yield from gate_times(leg, gates, self._paths[leg])

    def _mend(self, asks: Sequence[Ask]) -> int | None:
        """Gives a leg that found no way, if any. A standing train that has none goes sooner."""
        agreed = [ask for ask in asks if ask.firmness is Firmness.AGREED]
        first = [ask for ask in asks if ask.firmness is Firmness.PROPOSED]
        projected = [ask for ask in asks if ask.firmness is Firmness.PROJECTED]
        standing = [ask for ask in projected if self._standing[ask.leg]]
        others = [ask for ask in projected if not self._standing[ask.leg]]
        ahead: list[Ask] = []
        for _ in range(_MOST_REORDERINGS):
            stuck = self._lay([agreed, *([ask] for ask in ahead), first, standing, others])
            if stuck is None or stuck in agreed or stuck in (ahead or first)[:1]:
                break
            ahead, first, standing, others = (
                [ask for ask in group if ask != stuck] for group in (ahead, first, standing, others)
            )
            ahead.insert(0, stuck)
        if stuck is not None:
            waiting = [ask for ask in asks if ask.firmness is not Firmness.AGREED]
            on_line = [ask for ask in waiting if self._standing[ask.leg]]
            stuck = self._lay([agreed + on_line, [ask for ask in waiting if ask not in on_line]])
        return None if stuck is None else stuck.leg

    def _lay(self, groups: Sequence[Sequence[Ask]]) -> Ask | None:
        """In each group, the paths that still serve are kept and the rest go around them."""
        bookings = Bookings(self._problem.closures)
        paths, spans = dict(self._paths), dict(self._spans)
        for group in groups:
            displaced = []
            for ask in group:
                if self._serves(ask) and bookings.are_free(spans[ask.leg]):
                    bookings.add(spans[ask.leg])
                else:
                    displaced.append(ask)
            for ask in displaced:
                path = self._routers[ask.leg].route(ask, bookings)
                if path is None:
                    return ask
                paths[ask.leg], spans[ask.leg] = path, spans_of(self._problem.trains[ask.leg], path)
                bookings.add(spans[ask.leg])
        self._paths, self._spans = paths, spans
        return None

    def _serves(self, ask: Ask) -> bool:
        """Whether the leg's last path will do. A proposed one must be past improving."""
        path, gates = self._paths[ask.leg], self._gates[ask.leg]
        if ask.firmness is Firmness.PROPOSED and ask.want is None:
            return False
        for start, tracks, time, allowed in (
            (path[0], gates.entries, ask.entry, ask.entry_tracks),
            (path[-1], gates.exits, ask.want, ask.exit_tracks),
        ):
            late = 0 if time is None else start.time - time
            if late < 0 or (late and ask.firmness is not Firmness.PROJECTED):
                return False
            if tracks and tracks[start.operation] not in allowed:
                return False
        return True

    def _search(self, asks: Sequence[Ask], seconds: float, *, is_mended: bool) -> Obstacle | None:
        """Takes the best plan that the engine finds, or says what was in its way."""
        bound = [
            _bound(train, gates, ask, terms)
            for train, gates, ask, terms in zip(
                self._problem.trains, self._gates, asks, self._terms, strict=True
            )
        ]
        unknown = Obstacle(kind="window", trains=(), resources=())
        if not all(numbers for _, numbers in bound):
            return unknown
        numbers = [each for _, each in bound]
        trains, links = (train for train, _ in bound), _links_left(self._problem.links, numbers)
        problem = replace(self._problem, trains=tuple(trains), links=tuple(links))
        result = solve(
            problem,
            time_limit=seconds,
            seed=self._seed,
            moves=_MOVES_A_LEG * len(asks),
            workers=1,
            start_from=_renumbered(self._schedule(), numbers) if is_mended else None,
            stop=self._stop,
        )
        if result.schedule is None:
            return result.obstacle or unknown
        schedule = _renumbered(result.schedule, [dict(enumerate(each)) for each in numbers])
        for leg, (train, path) in enumerate(zip(self._problem.trains, schedule, strict=True)):
            self._paths[leg], self._spans[leg] = path, spans_of(train, path)
        return None


def _bound(train: Train, gates: Gates, ask: Ask, terms: LegTerms) -> tuple[Train, dict[int, int]]:
    """The train held to the times and tracks asked, and its operations' new numbers."""
    operations = list(train.operations)
    is_agreed = ask.firmness is Firmness.AGREED
    for index in gates.entries:
        operations[index] = _held(operations[index], ask.entry, is_agreed)
    for index in gates.exits:
        operation = _held(operations[index], ask.want, is_agreed)
        guide = Cost(*terms.guide)
        operations[index] = operation._replace(costs=(*operation.costs, guide))
    successors = [operation.successors for operation in operations]
    entries = [index for index, track in gates.entries.items() if track in ask.entry_tracks]
    exits = [index for index, track in gates.exits.items() if track in ask.exit_tracks]
    numbers = on_a_path(
        successors,
        entries if gates.entries else train.entries(),
        exits if gates.exits else train.exits(),
    )
    return Train(train.name, renumbered(operations, successors, numbers)), numbers


def _held(operation: Operation, time: int | None, exactly: bool) -> Operation:
    if time is None:
        return operation
    limits = [each for each in (operation.latest, time if exactly else None) if each is not None]
    latest = min(limits, default=None)
    return operation._replace(earliest=max(time, operation.earliest), latest=latest)


def _links_left(links: Iterable[Link], numbers: Sequence[Mapping[int, int]]) -> Iterator[Link]:
    for train, operation, other, then, lag in links:
        if operation in numbers[train] and then in numbers[other]:
            yield Link(train, numbers[train][operation], other, numbers[other][then], lag)


def _renumbered(schedule: Schedule, numbers: Sequence[Mapping[int, int]]) -> Schedule:
    return tuple(
        tuple(Start(new[start.operation], start.time) for start in path)
        for path, new in zip(schedule, numbers, strict=True)
    )
