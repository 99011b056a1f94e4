"""Delay and cost for each train in each area, in whole numbers that add up to the objective."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from railstitch.area.outcomes import in_units
from railstitch.model.account import LegAccount
from railstitch.model.briefing import Delay, summed
from railstitch.model.holds import Cause, Hold
from railstitch.model.units import CENTS


def delays_of(
    journeys: Sequence[Sequence[LegAccount]], holds: Iterable[Hold], cost_scale: int
) -> tuple[Delay, ...]:
    """An area answers for what a train loses in it, wherever the journey ends."""
    legs = [leg for journey in journeys for leg in journey]
    lost = [seconds for journey in journeys for seconds in _lost(journey)]
    held: Counter[tuple[str, str]] = Counter()
    for hold in holds:
        if hold.cause is not Cause.AREA_START:
            held[hold.train, hold.area] += hold.seconds
    exact = [
        *(leg.delay_cost + leg.delay_rate * each for leg, each in zip(legs, lost, strict=True)),
        *(leg.late_cost for leg in legs),
        *(leg.track_cost for leg in legs),
    ]
    costs = _in_hundredths(exact, cost_scale)
    return tuple(
        Delay(
            train=leg.train,
            train_class=leg.train_class,
            area=leg.area,
            seconds=lost[index],
            held=held.pop((leg.train, leg.area), 0),
            delay_cost=costs[index],
            late_cost=costs[index + len(legs)],
            track_cost=costs[index + 2 * len(legs)],
        )
        for index, leg in enumerate(legs)
    )


def _lost(journey: Sequence[LegAccount]) -> Iterator[int]:
    behind = [0, *(max(0, leg.leave - leg.due) for leg in journey)]
    return (after - before for before, after in pairwise(behind))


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
