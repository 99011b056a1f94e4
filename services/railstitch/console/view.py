"""Builds the view of a planning run, or of a live plan."""

from collections.abc import Iterable, Iterator, Mapping

from railstitch.checks.corridor import check_corridor
from railstitch.checks.displib import check_displib
from railstitch.checks.verdict import Fault
from railstitch.console.corridor_graph import corridor_graph
from railstitch.console.displib_graph import displib_graph
from railstitch.console.displib_sites import displib_sites
from railstitch.console.graph_shapes import Graph, Period
from railstitch.console.lineups import lineups_of
from railstitch.console.periods import periods_between
from railstitch.console.reports import delays_of, reports_of, scores_of
from railstitch.console.shapes import AreaName, Figures, Remark, Site, View
from railstitch.console.sites import corridor_sites
from railstitch.model.briefing import Briefing
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib
from railstitch.model.outcome import Cut, Method, Outcome, Status
from railstitch.model.plan import Plan
from railstitch.model.punctuality import Comparison
from railstitch.model.units import HOUR

_MARGIN = 2 * HOUR
"""The graph shows a little before the first train and after the last."""


def build_view(
    source: Corridor | Displib,
    outcome: Outcome,
    *,
    title: str,
    comparison: Comparison | None = None,
) -> View:
    """The plan is checked here again, so that the page says only what the check found."""
    verdict = None
    if outcome.plan is not None and isinstance(source, Corridor):
        verdict = check_corridor(source, outcome.plan)
    elif outcome.plan is not None and isinstance(source, Displib):
        verdict = check_displib(source, outcome.plan)
    view = _view(source, outcome, title, verdict.delays if verdict else {}, comparison=comparison)
    if verdict is not None:
        view["faults"], view["notices"] = map(check_remarks, (verdict.faults, verdict.notices))
    return view


def live_view(
    corridor: Corridor,
    plan: Plan | None,
    briefing: Briefing | None,
    *,
    now: int,
    title: str,
    cost: float | None = None,
    faults: Iterable[Remark] = (),
    notices: Iterable[Remark] = (),
) -> View:
    """The caller answers for the check, since only it knows which areas are up to date."""
    outcome = Outcome(
        status=Status.UNKNOWN if plan is None else Status.FEASIBLE,
        method=Method.NEGOTIATE,
        areas=len(corridor.areas),
        seconds=0,
        plan=plan,
        objective=cost,
        briefing=briefing,
    )
    delays = {each.train: each.seconds for each in briefing.delay_by_train} if briefing else {}
    view = _view(corridor, outcome, title, delays, now=now)
    view["faults"], view["notices"] = list(faults), list(notices)
    view["figures"].update({"method": None, "seconds": None})
    if view["graph"] is not None:
        view["figures"]["trains"] = len(view["graph"]["trains"])
    return view


def check_remarks(faults: Iterable[Fault]) -> list[Remark]:
    return [
        Remark(kind=each.kind.value, text=str(each), trains=list(each.trains)) for each in faults
    ]


def _view(
    source: Corridor | Displib,
    outcome: Outcome,
    title: str,
    delays: Mapping[str, int],
    *,
    comparison: Comparison | None = None,
    now: int | None = None,
) -> View:
    briefing = outcome.briefing or Briefing()
    corridor = source if isinstance(source, Corridor) else None
    graph, sites = _drawings(source, outcome, delays)
    areas = [corridor.areas[id] for id in corridor.chart.areas] if corridor else []
    boundaries = corridor.chart.boundaries if corridor else {}
    return View(
        title=title,
        now=now,
        time_zone=corridor.chart.time_zone if corridor else None,
        periods=_periods(corridor, outcome, now) if corridor else [],
        figures=_figures(outcome, _train_count(source)),
        scores=scores_of(outcome.objective, briefing, comparison),
        graph=graph,
        areas=[AreaName(id=area.id, name=area.name) for area in areas],
        sites=sites,
        delays=delays_of(graph, briefing),
        reports=reports_of(briefing),
        lineups=lineups_of(outcome.plan, outcome.mismatches, boundaries),
        cuts=_cut_remarks(outcome.first_cuts),
        obstacles=_cut_remarks(outcome.obstacles),
        faults=[],
        notices=[],
    )


def _drawings(
    source: Corridor | Displib, outcome: Outcome, delays: Mapping[str, int]
) -> tuple[Graph | None, list[Site]]:
    plan, mismatches = outcome.plan, outcome.mismatches
    holds = outcome.briefing.holds if outcome.briefing else ()
    if plan is None:
        return None, []
    if isinstance(source, Displib):
        graph = displib_graph(source, plan, holds=holds, mismatches=mismatches)
        return graph, displib_sites(source, plan)
    graph = corridor_graph(
        source, plan, delays, holds=holds, mismatches=mismatches, own_plans=outcome.own_plans
    )
    return graph, corridor_sites(source, plan)


def _train_count(source: Corridor | Displib) -> int:
    if isinstance(source, Displib):
        return len(source.trains)
    return len({leg.train for area in source.areas.values() for leg in area.legs})


def _periods(corridor: Corridor, outcome: Outcome, now: int | None) -> list[Period]:
    times = [time for time in (now, *_times(corridor, outcome)) if time is not None]
    return periods_between(min(times) - _MARGIN, max(times) + _MARGIN, corridor.chart.time_zone)


def _times(corridor: Corridor, outcome: Outcome) -> Iterator[int | None]:
    """Enough of the times that a page shows for the first and the last to be among them."""
    for area in corridor.areas.values():
        yield area.start
        yield from (time for leg in area.legs for time in (leg.entry, leg.projected_exit))
    for each in outcome.mismatches:
        yield from (each.sent.time, each.expected.time)
    for movement in (*outcome.own_plans, *(outcome.plan.movements if outcome.plan else ())):
        if movement.passages:
            yield from (movement.passages[0].enter, movement.passages[-1].leave)


def _figures(outcome: Outcome, trains: int) -> Figures:
    return Figures(
        status=outcome.status.value,
        method=outcome.method.value,
        cost=outcome.objective,
        lower_bound=outcome.lower_bound,
        areas=outcome.areas,
        trains=trains,
        rounds=outcome.rounds,
        cuts=outcome.cuts,
        mismatches=len(outcome.mismatches),
        first_plan_seconds=outcome.first_plan_seconds,
        seconds=outcome.seconds,
    )


def _cut_remarks(cuts: Iterable[Cut]) -> list[Remark]:
    return [
        Remark(kind=cut.reason.value, text=cut.sentence, trains=list(cut.trains)) for cut in cuts
    ]
