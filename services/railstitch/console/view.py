"""Builds the view of a planning run."""

from collections.abc import Iterable

from railstitch.checks.corridor import check_corridor
from railstitch.checks.displib import check_displib
from railstitch.checks.verdict import Fault
from railstitch.console.corridor_graph import corridor_graph
from railstitch.console.displib_graph import displib_graph
from railstitch.console.lineups import lineups_of
from railstitch.console.periods import periods_between
from railstitch.console.shapes import Figures, Period, Remark, ScoreRow, View
from railstitch.model.corridor import Corridor
from railstitch.model.displib import Displib
from railstitch.model.outcome import Cut, Outcome
from railstitch.model.punctuality import Comparison, Score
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
    plan, verdict, graph = outcome.plan, None, None
    if isinstance(source, Corridor):
        time_zone, boundaries = source.chart.time_zone, source.chart.boundaries
        trains = len({leg.train for area in source.areas.values() for leg in area.legs})
        periods = _periods(source, outcome)
        if plan is not None:
            verdict = check_corridor(source, plan)
            graph = corridor_graph(source, plan, verdict.delays)
    else:
        time_zone, boundaries, trains, periods = None, {}, len(source.trains), []
        if plan is not None:
            verdict = check_displib(source, plan)
            graph = displib_graph(source, plan)
    return View(
        title=title,
        time_zone=time_zone,
        periods=periods,
        figures=_figures(outcome, trains),
        scores=[] if comparison is None else _scores(comparison),
        graph=graph,
        lineups=lineups_of(outcome, boundaries),
        cuts=_cut_remarks(outcome.first_cuts),
        obstacles=_cut_remarks(outcome.obstacles),
        faults=_check_remarks(verdict.faults if verdict else ()),
        notices=_check_remarks(verdict.notices if verdict else ()),
    )


def _periods(corridor: Corridor, outcome: Outcome) -> list[Period]:
    times = [area.start for area in corridor.areas.values()]
    times += (side.time for each in outcome.mismatches for side in (each.sent, each.expected))
    if outcome.plan is not None:
        times += (each.passages[-1].leave for each in outcome.plan.movements if each.passages)
    return periods_between(min(times) - _MARGIN, max(times) + _MARGIN, corridor.chart.time_zone)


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


def _scores(comparison: Comparison) -> list[ScoreRow]:
    def row(name: str, score: Score | None, failure: str) -> ScoreRow:
        cost, punctuality = (score.cost, score.punctuality) if score else (None, None)
        bands = list(punctuality.bands) if punctuality else []
        return ScoreRow(name=name, cost=cost, bands=bands, failure=failure)

    theirs = row("Today's practice", comparison.practice, comparison.failure)
    return [row("This plan", comparison.plan, ""), theirs]


def _cut_remarks(cuts: Iterable[Cut]) -> list[Remark]:
    return [
        Remark(kind=cut.reason.value, text=_sentence(cut), trains=list(cut.trains)) for cut in cuts
    ]


def _sentence(cut: Cut) -> str:
    text = str(cut)
    return f"{text[:1].upper()}{text[1:]}."


def _check_remarks(faults: Iterable[Fault]) -> list[Remark]:
    return [
        Remark(kind=each.kind.value, text=str(each), trains=list(each.trains)) for each in faults
    ]
