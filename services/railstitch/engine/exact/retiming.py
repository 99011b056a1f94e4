"""From a model's solution to runs with orders, and with no wait that nothing calls for."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from railstitch.engine.exact.conflicts import Conflicts, Rotation
from railstitch.engine.exact.network import Network
from railstitch.engine.exact.occupations import Precedence
from railstitch.engine.exact.runs import Runs

Event = tuple[int, int]
"""A train, and a step on its path."""


class Retiming:
    """A solver leaves times that cost nothing anywhere, where they would conflict for no reason."""

    def __init__(self, network: Network, runs: Runs, needed: Sequence[Precedence]) -> None:
        self.network = network
        self.runs = runs
        self._layers = {
            train: [network.courses[train].layer[at] for at in run.path]
            for train, run in runs.items()
        }
        self._lags: dict[Event, list[tuple[Event, int]]] = defaultdict(list)
        self._handovers: dict[tuple[Event, Event], Precedence] = {}
        self._sorter: TopologicalSorter[Event] = TopologicalSorter()
        self._follow_paths()
        self._follow_links()
        for each in needed:
            self._follow(each)

    def result(self, known: Conflicts, *, any_cost: bool = False) -> Runs | Rotation:
        """Runs that still settle the known conflicts, or why there are none.

        Unless at `any_cost`, no start moves to a time where its train could pay for that.
        """
        return self._timed_from(self._floors(known, any_cost))

    def as_solved(self) -> Runs | Rotation:
        """The runs with orders, at the solver's own times."""
        return self._timed_from(
            {
                (train, step): self.runs[train].times[layer]
                for train, layers in self._layers.items()
                for step, layer in enumerate(layers)
            }
        )

    def _timed_from(self, floors: dict[Event, int]) -> Runs | Rotation:
        try:
            events = list(self._sorter.static_order())
        except CycleError as error:
            return self._rotation(error.args[1])
        times = self._earliest(events, floors)
        orders = {event: order for order, event in enumerate(events)}
        runs = {}
        for train, run in self.runs.items():
            steps = [self._event(train, layer) for layer in range(len(run.times))]
            runs[train] = replace(
                run, times=[times[each] for each in steps], orders=[orders[each] for each in steps]
            )
        return runs

    def _event(self, train: int, layer: int) -> Event:
        return train, bisect_left(self._layers[train], layer)

    def _follow_paths(self) -> None:
        for train, run in self.runs.items():
            self.network.check()
            operations = self.network.courses[train].operations
            self._sorter.add((train, 0))
            for step, at in enumerate(run.path[:-1]):
                self._sorter.add((train, step + 1), (train, step))
                self._lags[train, step + 1].append(((train, step), operations[at].duration))

    def _follow_links(self) -> None:
        for train, at, other, to, lag in self.network.links_among(self.runs):
            first, second = self.runs[train].path, self.runs[other].path
            if at in first and to in second:
                self._lags[other, second.index(to)].append(((train, first.index(at)), lag))

    def _follow(self, precedence: Precedence) -> None:
        first = self._event(precedence.first_train, precedence.first_layer)
        second = self._event(precedence.second_train, precedence.second_layer)
        self._lags[second].append((first, precedence.lag))
        if precedence.handover:
            self._handovers[first, second] = precedence
        if precedence.handover or precedence.lag > 0:
            self._sorter.add(second, first)

    def _rotation(self, cycle: Iterable[Event]) -> Rotation:
        handovers = [self._handovers[arc] for arc in pairwise(cycle) if arc in self._handovers]
        arcs = []
        for train, layer, *_ in handovers:
            step = self._event(train, layer)[1]
            if self._layers[train][step] != layer:
                path = self.runs[train].path
                arcs.append((train, path[step - 1] if step else None, path[step]))
        return Rotation(tuple(handovers), tuple(arcs))

    def _earliest(self, events: Sequence[Event], floors: dict[Event, int]) -> dict[Event, int]:
        times = dict(floors)
        moved = True
        while moved:  # Only links and lags below 1 can point backwards and need another pass.
            self.network.check()
            moved = False
            for event in events:
                for before, lag in self._lags[event]:
                    if times[before] + lag > times[event]:
                        times[event] = times[before] + lag
                        moved = True
        return times

    def _floors(self, known: Conflicts, any_cost: bool) -> dict[Event, int]:
        floors = {}
        for train, run in self.runs.items():
            course = self.network.courses[train]
            free_from = -math.inf if any_cost else course.sooner_is_free_from
            for step, at in enumerate(run.path):
                solved = run.times[course.layer[at]]
                floors[train, step] = int(
                    max(course.operations[at].earliest, min(solved, free_from))
                )
        for occupation, closure in known.closed:
            run, (layer, offset, _) = self.runs[occupation.train], occupation.begin
            used = not occupation.operations.isdisjoint(run.path)
            if used and run.times[layer] + offset >= closure.end:
                event = self._event(occupation.train, layer)
                floors[event] = max(floors[event], closure.end - offset)
        return floors
