"""The whole problem: its trains, its closures as fixed trains, and its objective."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from railstitch.area.export.costs import Standing, TrainCosts
from railstitch.area.export.links import Tokens
from railstitch.area.export.losses import Loss
from railstitch.area.export.preparing import prepared
from railstitch.area.export.trains import ExportedTrain
from railstitch.engine.problem import Closure, Cost, Problem, Train
from railstitch.engine.spans import merged_spans
from railstitch.model.corridor import Corridor
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.units import COST_SCALE


@dataclass(frozen=True, kw_only=True)
class Export:
    """Without losses, the best plan costs `(objective - offset) * unit` on the railway."""

    problem: Displib
    start: int
    """The railway's time at the problem's time 0."""
    unit: Fraction
    offset: int
    trains: tuple[str, ...]
    """The names of the problem's first trains. The rest stand for closures."""
    origins: tuple[Mapping[int, int], ...]
    """By train: the operations that begin one of the engine's, with its number."""
    losses: Mapping[Loss, Sequence[str]]
    """The trains that each concerns."""


def to_displib(corridor: Corridor, joined: Problem) -> Export:
    """`joined` is the corridor as one engine problem. Conflicts are never looser than in that."""
    start = min(area.start for area in corridor.areas.values())
    problem, kept = prepared(joined, start)
    standing = _standing(corridor, start)
    tokens = Tokens(problem)
    names = _unique([*problem.resources, *tokens.names])
    losses = set(tokens.losses)
    trains, constant = [], 0
    for number, train in enumerate(problem.trains):
        costs = TrainCosts(train.operations, standing[train.name])
        losses |= {(loss, number) for loss in costs.losses()}
        if any(claim.begin for each in train.operations for claim in each.claims):
            losses.add((Loss.NO_STOPPING, number))
        linked = _with_tokens(train, number, tokens)
        trains.append(ExportedTrain(linked, costs, names, tokens.held_at_first[number]))
        constant += costs.least(train.entries())
    charges = [(number, *each) for number, train in enumerate(trains) for each in train.costs]
    charges += [(0, 0, Cost(0, step=constant))] if constant > 0 else []
    amounts = (amount for *_, cost in charges for amount in (cost.rate, cost.step))
    unit = math.gcd(constant, *amounts) or COST_SCALE
    return Export(
        problem=Displib(
            trains=(*(tuple(t.operations) for t in trains), *_fixed(problem.closures, names)),
            objective=tuple(_term(*charge, unit) for charge in charges),
        ),
        start=start,
        unit=Fraction(unit, COST_SCALE),
        offset=max(-constant, 0) // unit,
        trains=tuple(train.name for train in problem.trains),
        origins=tuple(
            {new: old[index] for new, index in train.origins.items()}
            for train, old in zip(trains, kept, strict=True)
        ),
        losses=_by_loss(losses, problem),
    )


def _standing(corridor: Corridor, start: int) -> dict[str, Standing]:
    standing: dict[str, Standing] = {}
    by_horizon = sorted(corridor.areas.values(), key=lambda area: area.rules.horizon or math.inf)
    for area in by_horizon:
        until = None if area.rules.horizon is None else area.rules.horizon - start
        for leg in area.legs:
            rate = corridor.chart.classes[leg.train_class].stop_cost
            standing.setdefault(leg.train, Standing(rate, until))
    return standing


def _with_tokens(train: Train, number: int, tokens: Tokens) -> Train:
    operations = (
        operation._replace(claims=(*operation.claims, *tokens.claims.get((number, index), ())))
        for index, operation in enumerate(train.operations)
    )
    return replace(train, operations=tuple(operations))


def _unique(names: Iterable[str]) -> list[str]:
    """A track's blocks share its name, and so do the resources for its closures."""
    counts: Counter[str] = Counter()
    unique = []
    for name in names:
        counts[name] += 1
        unique.append(name if counts[name] == 1 else f"{name} #{counts[name]}")
    return unique


def _fixed(
    closures: Iterable[Closure], names: Sequence[str]
) -> Iterator[tuple[DisplibOperation, ...]]:
    """A train for each span of time. A resource's closures that overlap are one."""
    spans = defaultdict(list)
    for resource, start, end in merged_spans(closures):
        spans[start, end].append(ResourceUse(names[resource]))
    for (start, end), uses in sorted(spans.items()):
        closed = DisplibOperation(
            min_duration=end - start,
            successors=(1,),
            start_lb=start,
            start_ub=start,
            resources=tuple(uses),
        )
        yield closed, DisplibOperation(min_duration=0, successors=(), start_lb=end, start_ub=end)


def _term(train: int, operation: int, cost: Cost, unit: int) -> DelayTerm:
    return DelayTerm(
        train=train,
        operation=operation,
        threshold=cost.threshold,
        coeff=cost.rate // unit,
        increment=cost.step // unit,
    )


def _by_loss(losses: set[tuple[Loss, int]], problem: Problem) -> dict[Loss, list[str]]:
    concerned = {
        loss: [train.name for n, train in enumerate(problem.trains) if (loss, n) in losses]
        for loss in Loss
    }
    return {loss: trains for loss, trains in concerned.items() if trains}
