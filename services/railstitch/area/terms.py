"""What the rest of a train's journey means for each of its legs."""

from collections.abc import Iterator, Sequence

from railstitch.model.outline import Guide, LegOutline, LegTerms
from railstitch.model.trains import TrainClass


def terms_along(legs: Sequence[LegOutline], ranking: TrainClass | None) -> list[LegTerms]:
    """`ranking` is None where the input has its own cost terms."""
    exits = list(_unimpeded_exits(legs))
    paces = [*(leg.paces for leg in legs[1:]), None]
    if ranking is None:
        guides = _what_lies_ahead(legs, exits, [leg.rate for leg in legs], at_the_end=0)
        return [
            LegTerms(due=due, delay_rate=rate, paces=onward)
            for (due, rate), onward in zip(guides, paces, strict=True)
        ]
    rates = [ranking.call_rate * leg.timed_calls for leg in legs]
    guides = _what_lies_ahead(legs, exits, rates, at_the_end=ranking.delay_cost)
    return [
        LegTerms(
            due=exits[stage],
            delay_rate=ranking.delay_cost,
            ranking=ranking,
            paces=paces[stage],
            timetable_ahead=guides[stage] if any(rates[stage + 1 :]) else None,
        )
        for stage in range(len(legs))
    ]


def _unimpeded_exits(legs: Sequence[LegOutline]) -> Iterator[int]:
    time = legs[0].entry
    for leg in legs:
        time = max(time + leg.least_time, leg.earliest_exit)
        yield time


def _what_lies_ahead(
    legs: Sequence[LegOutline], exits: Sequence[int], rates: Sequence[int], *, at_the_end: int
) -> list[Guide]:
    """For each leg: from when a later exit costs something in the areas to come, and how much."""
    ahead = [Guide(exits[-1], at_the_end)]
    for leg, own, unimpeded in zip(legs[:0:-1], rates[:0:-1], exits[-2::-1], strict=True):
        due, rate = ahead[0]
        deadlines = [due - leg.least_time] if rate else []
        deadlines += [] if leg.deadline is None else [leg.deadline]
        ahead.insert(0, Guide(max(unimpeded, min(deadlines, default=unimpeded)), rate + own))
    return ahead
