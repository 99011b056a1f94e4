"""A live plan, explained and checked from the corridor's folder and the logs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from railstitch.area.account.railway import railway_account
from railstitch.area.briefing.joining import briefing_of
from railstitch.area.live.facts import effects
from railstitch.area.live.judging import as_known, faults_in
from railstitch.area.live.orders import orders_in_force
from railstitch.area.railway.source import RailwaySource
from railstitch.area.terms import terms_along
from railstitch.checks.journeys import journeys_of
from railstitch.checks.runs import LegKey
from railstitch.checks.verdict import Fault
from railstitch.formats.mistakes import listed, refusal
from railstitch.model.area import Area
from railstitch.model.briefing import Briefing
from railstitch.model.changes import DelayReport, Event, HoldTrain, SetPriority
from railstitch.model.corridor import Corridor
from railstitch.model.holds import Cause, Hold
from railstitch.model.live import LivePlan
from railstitch.model.outline import LegTerms, Outline
from railstitch.runtime.logs import log


@dataclass(frozen=True, kw_only=True)
class Reading:
    known: Corridor
    """As the events have changed it, with only the plan's trains."""
    faults: Sequence[Fault]
    briefing: Briefing | None
    """None if the plan does not fit the folder well enough to be explained."""


class Reader:
    """For the whole corridor, or one area of it. Any thread may call it."""

    def __init__(self, corridor: Corridor, *, is_whole: bool) -> None:
        self._corridor, self._is_whole = corridor, is_whole
        self._outlines: dict[str, tuple[Area, Outline]] = {}

    def read(self, plan: LivePlan, events: Mapping[str, Sequence[Event]]) -> Reading:
        """One area's share is left to that area's own check, which knows its neighbours' paces."""
        self._require_areas(plan)
        known = as_known(self._corridor, events, plan)
        outlines = {id: self._outline(area) for id, area in known.areas.items()}
        shares = tuple(replace(each, legs=outlines[each.area].legs) for each in plan.areas)
        faults = faults_in(replace(plan, areas=shares), known) if self._is_whole else []
        try:
            briefing = _briefing(known, outlines, plan, _priorities(events.get("", ()), plan))
            briefing = replace(briefing, holds=_with_desks_reasons(briefing.holds, events))
        except Exception as error:  # The plan and its faults matter more than their reasons.
            log.warning("no briefing", revision=plan.revision, reason=repr(error))
            briefing = None
        return Reading(known=known, faults=faults, briefing=briefing)

    def _require_areas(self, plan: LivePlan) -> None:
        own, planned = self._corridor.chart, [share.area for share in plan.areas]
        if set(planned) != set(own.areas):
            raise refusal(
                own.name,
                f"the console's folder has the areas {listed(own.areas)}, but the plan has "
                f"{listed(planned)}. Give the console the folder that the services have.",
            )

    def _outline(self, area: Area) -> Outline:
        """Most revisions leave most areas' trains and closures as they were."""
        last = self._outlines.get(area.id)
        if last is None or last[0] != area:
            last = self._outlines[area.id] = area, RailwaySource(area).outline()
        return last[1]


def _with_desks_reasons(
    holds: Iterable[Hold], events: Mapping[str, Sequence[Event]]
) -> tuple[Hold, ...]:
    """The account knows only the railway, in which nothing keeps a train that a desk holds."""
    reasons = {
        (held.train, held.until): (
            "its desk has reported it late"
            if isinstance(event.change, DelayReport)
            else "its desk holds it"
        )
        for own in events.values()
        for event, held in effects(own, HoldTrain)
    }
    return tuple(
        replace(hold, detail=reasons.get((hold.train, hold.end), ""))
        if hold.cause is Cause.SLACK
        else hold
        for hold in holds
    )


def _priorities(orders: Sequence[Event], plan: LivePlan) -> dict[str, str]:
    heard = [each for each in orders if each.sequence <= plan.heard]
    in_force = effects(orders_in_force(heard, plan), SetPriority)
    return {each.train: each.train_class for _, each in in_force}


def _briefing(
    known: Corridor, outlines: Mapping[str, Outline], plan: LivePlan, priorities: Mapping[str, str]
) -> Briefing:
    journeys, _ = journeys_of(known)
    terms = _terms(known, outlines, journeys, priorities)
    accounts = {
        share.area: railway_account(
            known.areas[share.area],
            [terms[leg.train, share.area] for leg in outlines[share.area].legs],
            share.movements,
        )
        for share in plan.areas
    }
    legs = {(leg.train, area): leg for area, account in accounts.items() for leg in account.legs}
    return briefing_of(
        known.chart,
        [outlines[area] for area in accounts],
        list(accounts.values()),
        [[legs[key] for key in journey] for journey in journeys],
        plan.plan,
        iterations=0,
    )


def _terms(
    known: Corridor,
    outlines: Mapping[str, Outline],
    journeys: Sequence[Sequence[LegKey]],
    priorities: Mapping[str, str],
) -> dict[LegKey, LegTerms]:
    legs = {(leg.train, area): leg for area, outline in outlines.items() for leg in outline.legs}
    terms: dict[LegKey, LegTerms] = {}
    for journey in journeys:
        own = [legs[key] for key in journey]
        ranking = known.chart.classes[priorities.get(own[0].train) or own[0].train_class or ""]
        terms.update(zip(journey, terms_along(own, ranking), strict=True))
    return terms
