"""The briefing's tables as plain JSON."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING

from railstitch.console.graph_shapes import Graph
from railstitch.console.shapes import DelayRow, Reports, ScoreRow
from railstitch.model.briefing import Briefing, Delay
from railstitch.model.holds import Hold
from railstitch.model.punctuality import Comparison, Punctuality
from railstitch.model.units import CENTS

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_THIS_PLAN, _PRACTICE = "This plan", "Today's practice"


def reports_of(briefing: Briefing) -> Reports:
    return Reports(
        deviations=_rows(briefing.deviations, "shift", "group"),
        terminals=_rows(briefing.terminals, "slack_dwell"),
        crew_calls=_rows(briefing.crew_calls),
        calls=_rows(briefing.calls, "lateness", "changes_platform"),
        holds=[_hold(hold) for hold in briefing.holds],
        log=_rows(briefing.log),
    )


def _rows(records: Iterable["DataclassInstance"], *properties: str) -> list[dict[str, object]]:
    return [asdict(each) | {name: getattr(each, name) for name in properties} for each in records]


def _hold(hold: Hold) -> dict[str, object]:
    """A plan can have thousands, so only what is shown goes into the page."""
    shown = "train", "area", "place", "track", "start", "end", "cause", "why"
    return {name: getattr(hold, name) for name in shown}


def delays_of(graph: Graph | None, briefing: Briefing) -> list[DelayRow]:
    """Area by area for a railway with a briefing. A train's add up to its delay in the graph."""
    if briefing.time_zone is not None and briefing.delays:
        return [_delay(each.train, each.area, each.seconds, each) for each in briefing.delays]
    known = {each.train: each for each in briefing.delay_by_train}
    trains = graph["trains"] if graph else []
    return [_delay(each["id"], "", each["delay"], known.get(each["id"])) for each in trains]


def _delay(train: str, area: str, seconds: int, known: Delay | None) -> DelayRow:
    held, cost = (known.held, known.cost / CENTS) if known else (None, None)
    return DelayRow(train=train, area=area, seconds=seconds, held=held, cost=cost)


def scores_of(
    cost: float | None, briefing: Briefing, comparison: Comparison | None
) -> list[ScoreRow]:
    if comparison is None:
        punctuality = briefing.punctuality
        return [_score(_THIS_PLAN, cost, punctuality)] if punctuality else []
    own, theirs = comparison.plan, comparison.practice
    return [
        _score(_THIS_PLAN, own.cost, own.punctuality),
        _score(_PRACTICE, theirs.cost, theirs.punctuality)
        if theirs
        else ScoreRow(name=_PRACTICE, cost=None, bands=[], failure=comparison.failure),
    ]


def _score(name: str, cost: float | None, punctuality: Punctuality | None) -> ScoreRow:
    bands = list(punctuality.bands) if punctuality else []
    return ScoreRow(name=name, cost=cost, bands=bands, failure="")
