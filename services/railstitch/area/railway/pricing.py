"""What a leg's operations cost by the second."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from railstitch.area.railway.graph import Action, LegGraph
from railstitch.area.railway.run import Run
from railstitch.area.railway.timing import entry_of
from railstitch.engine.problem import Cost, Operation
from railstitch.model.area import Area
from railstitch.model.outline import LegTerms
from railstitch.model.trains import Leg

_Bend = tuple[int, int]
"""From this start of the operation on, each second costs so much more."""


class Pricing:
    def __init__(self, area: Area, leg: Leg, terms: LegTerms) -> None:
        self._area = area
        self._leg = leg
        self._terms = terms
        self._ranking = terms.ranking or area.ranking(leg)
        self._horizon = area.rules.horizon

    def add_to(self, operations: list[Operation], graph: LegGraph) -> None:
        leg, ranking = self._leg, self._ranking
        has_fares = any(rule.hourly_cost for rule in self._area.permissions)
        if leg.calls or ranking.stop_cost or ranking.early_cost or has_fares:
            for index, action in enumerate(graph.actions):
                if index not in graph.exits:
                    is_before_entry = leg.position is not None and index in graph.entries
                    operations[index] = self._on_the_way(operations[index], action, is_before_entry)
        if leg.enters_by is None and leg.position is None and ranking.stop_cost:
            at_origin = list(self._since(entry_of(self._area, leg), ranking.stop_cost))
            for index in graph.entries:
                operations[index] = _with(operations[index], at_origin)
        leaving = list(self._leaving())
        for index, way_out in graph.exits.items():
            too_early = () if way_out.covered is None else self._too_early(0)
            operations[index] = _with(operations[index], leaving, too_early)

    def _on_the_way(self, operation: Operation, action: Action, is_before_entry: bool) -> Operation:
        run, standing = action.run, self._ranking.stop_cost + action.hourly_cost
        bends = [] if run is None else list(self._late_calls(run))
        fares = [] if run is None else list(self._fares(run))
        if not is_before_entry:
            fares.append((0 if run is None else run.times[-1], operation.duration, standing))
        charge = operation.charge + sum(rate * (end - begin) for begin, end, rate in fares)
        if self._horizon is not None:
            for begin, end, rate in fares:
                bends += (self._horizon - end, -rate), (self._horizon - begin, rate)
        if run is not None and run.stretch.runs_off:
            return _with(operation._replace(charge=charge), bends, self._too_early(run.times[-1]))
        rate = standing if action.may_wait else 0
        until = self._horizon if rate else None
        return _with(operation._replace(charge=charge, wait_rate=rate, wait_until=until), bends)

    def _fares(self, run: Run) -> Iterator[tuple[int, int, int]]:
        """From when to when in the operation each second costs how much."""
        for index, running in enumerate(run.runnings):
            if rate := self._area.hourly_cost(running.leg, running.track):
                yield run.times[index], run.times[index + 1], rate

    def _late_calls(self, run: Run) -> Iterator[_Bend]:
        for call, offset in run.calls():
            if (due := self._leg.calls[call].arrival) is not None:
                before = 0
                for lateness, rate in self._ranking.call_costs:
                    yield from self._since(due + lateness, rate - before, offset)
                    before = rate

    def _leaving(self) -> Iterator[_Bend]:
        """Delay is charged only where the journey ends."""
        leg, ranking = self._leg, self._ranking
        if leg.leaves_by is None:
            yield from self._since(self._terms.due, self._terms.delay_rate)
        if leg.want is not None:
            yield from self._since(leg.want + ranking.late_grace, ranking.late_cost)

    def _too_early(self, offset: int) -> tuple[Cost, ...]:
        want, ranking = self._leg.want, self._ranking
        if want is None or not ranking.early_cost:
            return ()
        until = want - ranking.early_grace
        until = until if self._horizon is None else min(until, self._horizon)
        return (Cost(until - offset, early_rate=ranking.early_cost),)

    def _since(self, time: int, rate: int, offset: int = 0) -> Iterator[_Bend]:
        """For each second from the time until `offset` after the operation's start."""
        if self._horizon is None:
            yield time - offset, rate
        elif time < self._horizon:
            yield from ((time - offset, rate), (self._horizon - offset, -rate))


def _with(operation: Operation, bends: Iterable[_Bend], others: Iterable[Cost] = ()) -> Operation:
    rates: dict[int, int] = defaultdict(int)
    for time, rate in bends:
        rates[time] += rate
    costs = (*(Cost(time, rate) for time, rate in rates.items() if rate), *others)
    return operation._replace(costs=operation.costs + costs) if costs else operation
