"""A terminal's part in stitching: it routes trains one by one, each around those before."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from railstitch.area.classic.bookings import (
    NEVER,
    Bookings,
    in_whole_seconds,
    rolling_operations,
    spans_of,
)
from railstitch.area.classic.network import Course, network
from railstitch.area.classic.program import Program, Routed
from railstitch.area.classic.routing import Router
from railstitch.area.gates import gate_times
from railstitch.area.railway.graph import Action, LegGraph
from railstitch.area.railway.passages import passages_of
from railstitch.area.railway.resources import Resources
from railstitch.area.railway.shares import checked_share
from railstitch.area.railway.sharing import Graphs
from railstitch.area.railway.source import RailwaySource
from railstitch.engine.pieces import Gates
from railstitch.engine.problem import Start, Train
from railstitch.engine.spans import Span
from railstitch.model.answers import Share
from railstitch.model.area import Area
from railstitch.model.classic import Ask, Reply
from railstitch.model.outcome import Cut, Reason
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Movement
from railstitch.model.trains import Leg, WorkKind

_MOST_NAMED = 4


class Stitcher:
    def __init__(self, area: Area, terms: Sequence[LegTerms]) -> None:
        self.area, self._terms = area, terms
        legs = [_with_offered_exits(area, *each) for each in zip(area.legs, terms, strict=True)]
        working = RailwaySource(replace(area, legs=tuple(legs)))
        self._ready_to_leave = [leg.earliest_exit for leg in working.outline().legs]
        piece = working.piece(terms)
        self._routers = [
            Router(train, gates, own.guide.rate, rolling)
            for train, gates, own, rolling in zip(
                in_whole_seconds(piece.problem).trains,
                piece.gates,
                terms,
                rolling_operations(piece.problem),
                strict=True,
            )
        ]
        # The program, and not the graph, is to place the work.
        idle = replace(area, legs=tuple(map(_without_work, legs)))
        graphs, piece = Graphs(idle, Resources(idle)), RailwaySource(idle).piece(terms)
        self._problem = in_whole_seconds(piece.problem)
        self._graphs = [graphs.of(leg, leg.destinations) for leg in idle.legs]
        self._courses = [
            _course(area, leg, train, gates, graph)
            for leg, train, gates, graph in zip(
                legs, self._problem.trains, piece.gates, self._graphs, strict=True
            )
        ]
        events = [event for leg in legs for event in leg.work]
        self._demand = {
            track: sum(track in event.tracks for event in events) / max(1, len(events))
            for track in area.tracks
        }
        self._routed: dict[int, Routed] = {}
        self._spans: dict[int, list[Span]] = {}

    def route(self, ask: Ask, lingering: int | None, seconds: float) -> Reply:
        """Without a route for these times, the leg keeps any that it had."""
        course, taken = self._courses[ask.leg], self._taken(ask.leg, lingering)
        bookings = Bookings(
            [*self._problem.closures, *(s for each in taken.values() for s in each)]
        )
        routed = None
        if arcs := network(course, ask, bookings):
            rate = self._terms[ask.leg].guide.rate
            routed = Program(course, ask, arcs, rate, self._demand).solve(seconds)
        if routed is None:
            is_final = self._routers[ask.leg].route(ask, bookings) is None
            return Reply(cut=self._cut(ask, taken), is_final=is_final)
        self._routed[ask.leg], self._spans[ask.leg] = routed, spans_of(course.train, routed.path)
        return Reply(tuple(gate_times(ask.leg, course.gates, routed.path)))

    def withdraw(self, legs: Iterable[int]) -> None:
        for leg in legs:
            self._routed.pop(leg, None)
            self._spans.pop(leg, None)

    def finish(self) -> Share:
        movements = [self._movement(leg) for leg in range(len(self._courses))]
        return checked_share(self.area, self._terms, movements)

    def _taken(self, but: int, lingering: int | None) -> dict[int, list[Span]]:
        """By leg: the other trains' routes, and the places of those that stand with none yet."""
        taken = {leg: spans for leg, spans in self._spans.items() if leg != but}
        for leg, course in enumerate(self._courses):
            if course.leg.position is not None and leg != but and leg not in taken:
                until = NEVER if lingering is None else self._ready_to_leave[leg] + lingering
                taken[leg] = spans_of(course.train, [Start(0, self.area.start)], until)
        return taken

    def _cut(self, ask: Ask, taken: dict[int, list[Span]]) -> Cut:
        """Names who is in the terminal at the times asked."""
        leg = self._courses[ask.leg].leg
        first, last = ask.entry or leg.entry, ask.want or NEVER

        def is_then(spans: Iterable[Span]) -> bool:
            return any(start < last and first < end for _, start, end in spans)

        others = [self.area.legs[each].train for each, spans in taken.items() if is_then(spans)]
        closed = Reason.CLOSURE if is_then(self._problem.closures) else Reason.TIME_WINDOW
        reason = Reason.TERMINAL_FULL if others else closed
        trains = (leg.train, *others[:_MOST_NAMED])
        place = "the way through" if reason is Reason.TERMINAL_FULL else "a track"
        return Cut(reason=reason, trains=trains, areas=(self.area.id,), place=place)

    def _movement(self, leg: int) -> Movement:
        """Work starts on arrival: it is told to the graph as a step that does nothing else."""
        graph, (path, work) = self._graphs[leg], self._routed[leg]
        actions, steps = list(graph.actions), []
        for start in path:
            steps.append(start)
            if events := work.get(start.operation):
                arrival = start.time + graph.operations[start.operation].duration
                steps.append(Start(len(actions), arrival))
                actions.append(Action(work=tuple(events)))
        passages = passages_of(replace(graph, actions=tuple(actions)), steps)
        return Movement(train=self.area.legs[leg].train, area=self.area.id, passages=passages)


def _with_offered_exits(area: Area, leg: Leg, terms: LegTerms) -> Leg:
    if leg.leaves_by is None or terms.paces is None:
        return leg
    gates = {node: area.nodes[node].gate for node in leg.destinations}
    offered = (node for node, gate in gates.items() if gate and gate.track in terms.paces)
    return replace(leg, destinations=frozenset(offered))


def _without_work(leg: Leg) -> Leg:
    """A crew's limit goes with the crew change that meets it."""
    is_relieved = any(event.kind is WorkKind.CREW_CHANGE for event in leg.work)
    return replace(leg, work=(), min_dwell=0, crew_limit=None if is_relieved else leg.crew_limit)


def _course(area: Area, leg: Leg, train: Train, gates: Gates, graph: LegGraph) -> Course:
    holds, stands = set(), {}
    for index, action in enumerate(graph.actions):
        if (run := action.run) is not None and action.may_wait and not run.stretch.runs_off:
            holds.add(index)
            if run.stops or not leg.has_losses:
                stands[index] = run.stretch.last_track
    holds.update(() if leg.position is None else [0])
    crew_limit = leg.crew_limit if area.rules.relief_crew_cost is None else None
    return Course(leg, train, gates, stands, holds, crew_limit)
