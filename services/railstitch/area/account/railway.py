"""A railway area's account, from its input and the movements alone, whoever planned them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from railstitch.area.account.calls import planned_calls, slowings
from railstitch.area.account.stands import Forming, formings, place_of, stands_of
from railstitch.area.account.traffic import Traffic
from railstitch.area.account.uses import railway_traffic
from railstitch.checks.cost import run_cost
from railstitch.checks.needs import Unit
from railstitch.checks.runs import Run, match
from railstitch.model.account import Account, Blocker, CrewChange, LegAccount, Stand, WayAhead
from railstitch.model.area import Area
from railstitch.model.holds import Cause
from railstitch.model.outline import LegTerms
from railstitch.model.plan import Movement
from railstitch.model.trains import Leg, WorkKind
from railstitch.model.units import HOUR

_ABSORBED = HOUR
"""A departure time hides how late a train came in. Causes are looked for so far back."""


def railway_account(
    area: Area, terms: Sequence[LegTerms], movements: Iterable[Movement]
) -> Account:
    """The movements have passed the check."""
    matched, _ = match({area.id: area}, movements)
    runs = [matched[leg.train, area.id] for leg in area.legs]
    traffic, formed = railway_traffic(area, runs, terms), formings(area, runs)
    legs = (_leg(run, index, terms[index], traffic, formed) for index, run in enumerate(runs))
    return Account(name=area.name, start=area.start, legs=tuple(legs))


def _leg(
    run: Run, index: int, terms: LegTerms, traffic: Traffic[Unit], formed: Mapping[str, Forming]
) -> LegAccount:
    area, leg = run.area, run.leg
    explained, holds, timed = stands_of(run, formed.get(leg.train))
    way_in, held = traffic.explain(index, holds, _late_in(run, terms, holds.values()), timed)
    if leg.enters_by is not None and run.enter == area.start:
        opening = Blocker(cause=Cause.AREA_START, area=area.id, margin=0)
        way_in = WayAhead(blockers=(opening,))
    cost = run_cost(run, terms.ranking or area.ranking(leg))
    return LegAccount(
        train=leg.train,
        train_class=leg.train_class,
        area=area.id,
        enter=run.enter,
        leave=run.leave,
        due=terms.due,
        horizon=area.rules.horizon,
        projected_entry=max(leg.entry, area.start),
        projected_exit=leg.projected_exit,
        least_dwell=_least_dwell(leg),
        delay_rate=terms.delay_rate,
        late_cost=cost.lateness,
        track_cost=cost.tracks,
        early_cost=cost.earliness,
        call_cost=cost.calls,
        stop_cost=cost.stops,
        other_cost=cost.other,
        way_in=way_in,
        stands=tuple(sorted([*explained, *held], key=lambda stand: stand.start)),
        crew_changes=tuple(_crew_changes(run)),
        calls=tuple(planned_calls(run)),
        slowings=tuple(slowings(run)),
    )


def _late_in(run: Run, terms: LegTerms, holds: Iterable[Stand]) -> int:
    if run.leg.enters_by is None:
        return 0
    late = run.leave - terms.due - sum(hold.end - hold.start for hold in holds)
    return max(late, _ABSORBED) if any(call.departure for call in run.leg.calls) else late


def _least_dwell(leg: Leg) -> int:
    work, stops = (event.duration for event in leg.work), (call.stop or 0 for call in leg.calls)
    return max(leg.min_dwell, sum(work), sum(stops))


def _crew_changes(run: Run) -> Iterator[CrewChange]:
    for step in run.steps:
        for done in step.passage.work:
            if done.kind is WorkKind.CREW_CHANGE:
                place, track, departs = place_of(run, step), step.track.id, step.passage.leave
                yield CrewChange(place=place, track=track, start=done.start, departs=departs)
