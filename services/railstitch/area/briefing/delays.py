"""Delay and cost for each train in each area, in whole numbers that add up to the objective."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise

from railstitch.area.outcomes import in_units
from railstitch.model.account import LegAccount
from railstitch.model.briefing import COSTS, Delay, summed
from railstitch.model.holds import Hold
from railstitch.model.units import CENTS


def delays_of(
    journeys: Sequence[Sequence[LegAccount]], holds: Iterable[Hold], cost_scale: int
) -> tuple[Delay, ...]:
    """An area answers for what a train loses in it, wherever the journey ends."""
    legs = [leg for journey in journeys for leg in journey]
    lost = [seconds for journey in journeys for seconds in _lost(journey)]
    held: Counter[tuple[str, str]] = Counter()
    for hold in holds:
        if hold.cause.is_delay:
            held[hold.train, hold.area] += hold.seconds
    exact = {name: [getattr(leg, name) for leg in legs] for name in COSTS}
    for index, cost in enumerate(cost for journey in journeys for cost in _delay_costs(journey)):
        exact["delay_cost"][index] += cost
    costs = _in_hundredths(chain.from_iterable(exact.values()), cost_scale)
    return tuple(
        Delay(
            train=leg.train,
            train_class=leg.train_class,
            area=leg.area,
            seconds=lost[index],
            held=held.pop((leg.train, leg.area), 0),
            **dict(zip(COSTS, costs[index :: len(legs)], strict=True)),
        )
        for index, leg in enumerate(legs)
    )


def _behind(journey: Sequence[LegAccount]) -> list[int]:
    """How far behind running alone the train is as it sets out, and as it leaves each area."""
    return [0, *(max(0, leg.leave - leg.due) for leg in journey)]


def _lost(journey: Sequence[LegAccount]) -> Iterator[int]:
    return (after - before for before, after in pairwise(_behind(journey)))


def _delay_costs(journey: Sequence[LegAccount]) -> Iterator[int]:
    """If a horizon leaves some of the delay free, each area's share shrinks alike."""
    last, behind = journey[-1], _behind(journey)
    costs = [last.delay_rate * each for each in behind]
    if last.horizon is not None and last.leave > last.horizon:
        charged = max(0, last.horizon - last.due)
        costs = [cost * charged // behind[-1] if charged else 0 for cost in costs]
    return (after - before for before, after in pairwise(costs))


def _in_hundredths(costs: Iterable[int], cost_scale: int) -> list[int]:
    """Rounds the running total as the objective is rounded, so that no hundredth goes astray."""
    totals = (round((in_units(total, cost_scale) or 0) * CENTS) for total in accumulate(costs))
    return [after - before for before, after in pairwise([0, *totals])]


def by_train(delays: Iterable[Delay]) -> tuple[Delay, ...]:
    groups = _grouped(delays, "train").items()
    return _costliest_first(
        summed(own, train=id, train_class=own[0].train_class) for id, own in groups
    )


def by_class(delays: Iterable[Delay]) -> tuple[Delay, ...]:
    groups = _grouped(delays, "train_class").items()
    return _costliest_first(summed(own, train_class=id) for id, own in groups if id)


def by_area(delays: Iterable[Delay], areas: Iterable[str]) -> tuple[Delay, ...]:
    groups = _grouped(delays, "area")
    return tuple(summed(groups[area], area=area) for area in areas)


def _grouped(delays: Iterable[Delay], name: str) -> dict[str, list[Delay]]:
    groups = defaultdict(list)
    for delay in delays:
        groups[getattr(delay, name)].append(delay)
    return groups


def _costliest_first(sums: Iterable[Delay]) -> tuple[Delay, ...]:
    return tuple(sorted(sums, key=lambda each: (-each.cost, -each.seconds)))
