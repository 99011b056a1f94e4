"""lineups.csv and summary.json: a planning run in brief."""

from dataclasses import asdict
from pathlib import Path

from railstitch.formats.documents import write_json
from railstitch.formats.sheets import write_table
from railstitch.formats.times import local_text
from railstitch.model.outcome import Outcome
from railstitch.model.plan import Plan
from railstitch.model.punctuality import Comparison, Score

SUMMARY_FORMAT = 1

_LINEUP_COLUMNS = ("boundary", "time", "train", "track", "from_area", "to_area")
_SECONDS_DECIMALS = 3


def write_lineups(plan: Plan, time_zone: str | None, path: Path) -> None:
    """One row for each crossing, by boundary and then by time."""
    rows = (
        (
            crossing.boundary,
            local_text(crossing.time, time_zone),
            crossing.train,
            crossing.track,
            crossing.from_area,
            crossing.to_area,
        )
        for crossing in sorted(plan.crossings, key=lambda each: (each.boundary, each.time))
    )
    write_table(path, _LINEUP_COLUMNS, rows)


def write_summary(outcome: Outcome, path: Path, comparison: Comparison | None = None) -> None:
    first = outcome.first_plan_seconds
    summary: dict[str, object] = {
        "format": SUMMARY_FORMAT,
        "status": outcome.status.value,
        "objective": _cost(outcome.objective),
        "lower_bound": _cost(outcome.lower_bound),
        "method": outcome.method.value,
        "areas": outcome.areas,
        "rounds": outcome.rounds,
        "cuts": outcome.cuts,
        "first_plan_seconds": None if first is None else round(first, _SECONDS_DECIMALS),
        "seconds": round(outcome.seconds, _SECONDS_DECIMALS),
        "obstacles": [str(obstacle) for obstacle in outcome.obstacles],
    }
    if comparison is not None:
        theirs = comparison.practice
        summary["punctuality"] = _punctuality(comparison.plan)
        summary["practice"] = {
            "objective": None if theirs is None else _cost(theirs.cost),
            "punctuality": _punctuality(theirs),
            "failure": comparison.failure or None,
        }
    write_json(summary, path)


def _punctuality(score: Score | None) -> dict[str, int] | None:
    return None if score is None or score.punctuality is None else asdict(score.punctuality)


def _cost(cost: float | None) -> float | None:
    """A whole cost is written without a point, so that it matches DISPLIB's solution file."""
    return int(cost) if cost is not None and cost == int(cost) else cost
