"""A railway area as a source of engine problems."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from railstitch.area.railway.formations import link_formations
from railstitch.area.railway.graph import Exit, LegGraph, earliest_end
from railstitch.area.railway.occupation import Occupation
from railstitch.area.railway.passages import passages_of
from railstitch.area.railway.pricing import Pricing
from railstitch.area.railway.resources import Resources
from railstitch.area.railway.shares import safe_runs
from railstitch.area.railway.sharing import Graphs
from railstitch.area.railway.thinning import thin_claims
from railstitch.area.railway.timing import entry_of, latest_punctual_entry, no_waiting, timed
from railstitch.engine.pieces import Gates, Piece
from railstitch.engine.problem import Claim, Operation, Problem, Schedule, Train
from railstitch.model.area import Area
from railstitch.model.errors import InputError, Mistake
from railstitch.model.outline import LegOutline, LegTerms, Outline
from railstitch.model.plan import Movement, Plan
from railstitch.model.trains import Leg
from railstitch.model.units import COST_SCALE


class RailwaySource:
    """Engine times are the model's own, and costs are whole numbers at `COST_SCALE`.

    Whatever needs a leg's graph raises InputError if the leg has no route.
    """

    def __init__(self, area: Area) -> None:
        self.area = area
        self._resources = Resources(area)
        self.restricted = self._resources.restricted
        self._graphs = Graphs(area, self._resources)
        self._last: tuple[tuple[LegTerms, ...], Piece] | None = None

    def outline(self) -> Outline:
        return self._outline

    @cached_property
    def _outline(self) -> Outline:
        legs = []
        mistakes: list[Mistake] = []
        for leg in self.area.legs:
            try:
                legs.append(self._leg_outline(leg))
            except InputError as error:
                mistakes += error.mistakes
        if mistakes:
            raise InputError(mistakes)
        area = self.area
        return Outline(area=area.id, kind=area.kind, cost_scale=COST_SCALE, legs=tuple(legs))

    def own_terms(self) -> Sequence[LegTerms]:
        return tuple(
            LegTerms(
                due=max(outline.entry + outline.least_time, outline.earliest_exit),
                delay_rate=self.area.ranking(leg).delay_cost,
                ranking=self.area.ranking(leg),
            )
            for leg, outline in zip(self.area.legs, self._outline.legs, strict=True)
        )

    def piece(self, terms: Sequence[LegTerms]) -> Piece:
        """Every part of a run asks for the same piece, so the last one is kept."""
        last = self._last
        if last is None or last[0] != tuple(terms):
            last = self._last = tuple(terms), self._piece(terms)
        return last[1]

    def _piece(self, terms: Sequence[LegTerms]) -> Piece:
        legs = self.area.legs
        graphs = list(map(self.graph, legs, terms))
        trains = [self._operations(*each) for each in zip(legs, terms, graphs, strict=True)]
        links = link_formations(self.area, self._resources, graphs, trains)
        for number, (leg, graph) in enumerate(zip(legs, graphs, strict=True)):
            links += no_waiting(number, graph) if leg.has_losses else ()
        if self.area.signalling:
            thin_claims(trains, {closure.resource for closure in self._resources.closures})
        problem = Problem(
            trains=tuple(
                Train(leg.train, tuple(ops)) for leg, ops in zip(legs, trains, strict=True)
            ),
            resources=tuple(self._resources.names),
            closures=tuple(self._resources.closures),
            links=tuple(links),
        )
        return Piece(problem, tuple(map(self._gates, legs, graphs)))

    def plan(self, terms: Sequence[LegTerms], schedule: Schedule) -> Plan:
        movements = []
        for leg, leg_terms, path in zip(self.area.legs, terms, schedule, strict=True):
            passages = passages_of(self.graph(leg, leg_terms), path)
            movements.append(Movement(train=leg.train, area=self.area.id, passages=passages))
        safe_runs(self.area, terms, movements)
        return Plan(movements=tuple(movements))

    def _leg_outline(self, leg: Leg) -> LegOutline:
        graph = self.graph(leg)
        timed_calls = sum(call.arrival is not None for call in leg.calls) if leg.enters_by else 0
        return LegOutline(
            train=leg.train,
            train_class=leg.train_class,
            enters_by=leg.enters_by,
            leaves_by=leg.leaves_by,
            standing=leg.position is not None,
            entry=entry_of(self.area, leg),
            least_time=graph.least_time,
            earliest_exit=self._earliest_exit(leg, graph),
            deadline=latest_punctual_entry(leg, graph) if timed_calls else None,
            timed_calls=timed_calls,
            formed_after=tuple(self._formed_after[leg.train]),
            paces=self._paces(leg, graph),
        )

    @cached_property
    def _formed_after(self) -> dict[str, list[str]]:
        before: dict[str, list[str]] = {leg.train: [] for leg in self.area.legs}
        for formation in self.area.formations:
            for earlier, train in pairwise((*formation.arriving, *formation.leaving)):
                before[train].append(earlier)
        return before

    def _earliest_exit(self, leg: Leg, graph: LegGraph) -> int:
        area = self.area
        if any(call.departure is not None for call in leg.calls):
            return earliest_end(timed(area, leg, graph), graph.entries)
        return (entry_of(area, leg) if leg.enters_by is None else area.start) + graph.least_time

    def _paces(self, leg: Leg, graph: LegGraph) -> dict[str, int]:
        """An entry over a boundary takes the whole train in, so it alone sets the pace."""
        paces: dict[str, int] = {}
        for entry, track in self._gates(leg, graph).entries.items():
            if (run := graph.actions[entry].run) is not None:
                paces[track] = max(run.pace(leg.length), paces.get(track, 0))
        return paces

    def _gates(self, leg: Leg, graph: LegGraph) -> Gates:
        entries, exits = {}, {}
        if leg.enters_by is not None:
            entries = {i: self._boundary_track(node) for i, node in graph.entries.items() if node}
        if leg.leaves_by is not None:
            exits = {i: self._boundary_track(way_out.node) for i, way_out in graph.exits.items()}
        return Gates(entries, exits)

    def _boundary_track(self, node: str) -> str:
        gate = self.area.nodes[node].gate
        if gate is None:
            raise ValueError(f"node {node} of {self.area.id} is on no boundary")
        return gate.track

    def _operations(self, leg: Leg, terms: LegTerms, graph: LegGraph) -> list[Operation]:
        operations = timed(self.area, leg, graph)
        Pricing(self.area, leg, terms).add_to(operations, graph)
        for index, way_out in graph.exits.items():
            operations[index] = operations[index]._replace(claims=self._tail(leg, terms, way_out))
        return operations

    def _tail(self, leg: Leg, terms: LegTerms, way_out: Exit) -> tuple[Claim, ...]:
        if way_out.covered is None or leg.ends_on is not None:
            return ()
        pace = None
        if leg.leaves_by is not None and terms.paces is not None:
            pace = terms.paces[self._boundary_track(way_out.node)]
        occupation = Occupation(self.area, self._resources, leg)
        return occupation.leaving(way_out.covered, self.area.tracks[way_out.track], pace)

    def graph(self, leg: Leg, terms: LegTerms | None = None) -> LegGraph:
        destinations = leg.destinations
        if terms is not None and terms.paces is not None and leg.leaves_by is not None:
            offered = terms.paces
            destinations = frozenset(n for n in destinations if self._boundary_track(n) in offered)
        return self._graphs.of(leg, destinations)
