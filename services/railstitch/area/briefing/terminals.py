"""Deviations from the projections, dwell and crew calls."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from statistics import fmean

from railstitch.model.account import Account, LegAccount
from railstitch.model.briefing import CrewCall, Deviation, Shifts, TerminalSummary, call_time


def deviations_of(
    journeys: Iterable[Sequence[LegAccount]], areas: Sequence[str]
) -> tuple[Deviation, ...]:
    """A desk that projects no exit is held to the entry that the next desk projects."""
    found = []
    for legs in journeys:
        for leg, following in zip_longest(legs, legs[1:]):
            projected = leg.projected_exit
            if projected is None and following is not None:
                projected = following.projected_entry
            if projected is not None:
                train, area = leg.train, leg.area
                found.append(
                    Deviation(train=train, area=area, projected=projected, planned=leg.leave)
                )
    order = {area: index for index, area in enumerate(areas)}
    return tuple(sorted(found, key=lambda each: (order[each.area], each.planned)))


def summary_of(
    area: str, account: Account, deviations: Iterable[Deviation], iterations: int
) -> TerminalSummary:
    shifts = [each.shift for each in deviations if each.area == area]
    return TerminalSummary(
        area=area,
        name=account.name,
        trains=len(account.legs),
        iterations=iterations,
        minimum_dwell=sum(leg.least_dwell for leg in account.legs),
        final_dwell=sum(stand.end - stand.start for leg in account.legs for stand in leg.stands),
        later=_shifts([shift for shift in shifts if shift > 0]),
        earlier=_shifts([-shift for shift in shifts if shift < 0]),
    )


def _shifts(sizes: Sequence[int]) -> Shifts:
    if not sizes:
        return Shifts()
    return Shifts(trains=len(sizes), most=max(sizes), least=min(sizes), mean=round(fmean(sizes)))


def crew_calls_of(legs: Iterable[LegAccount], plan_start: int) -> tuple[CrewCall, ...]:
    calls = (
        CrewCall(
            train=leg.train,
            area=leg.area,
            place=change.place,
            track=change.track,
            call=call_time(change.start, plan_start),
            on_duty=change.start,
            departs=change.departs,
            shift=0 if leg.projected_entry is None else leg.enter - leg.projected_entry,
        )
        for leg in legs
        for change in leg.crew_changes
    )
    return tuple(sorted(calls, key=lambda each: (each.on_duty, each.train)))
