"""The files that `plan` writes."""

import tempfile
from pathlib import Path

from railstitch.cli.inputs import Input, time_zone_of
from railstitch.cli.status import bad_input, writing_to
from railstitch.console.report import write_report
from railstitch.formats.displib import write_solution
from railstitch.formats.plan import write_plan
from railstitch.formats.results import write_lineups, write_summary
from railstitch.model.displib import Displib
from railstitch.model.outcome import Outcome

_PLAN, _LINEUPS, _SOLUTION = "plan.json", "lineups.csv", "solution.json"
_SUMMARY, _REPORT = "summary.json", "report.html"
_ALL = (_PLAN, _LINEUPS, _SOLUTION, _SUMMARY, _REPORT)


def prepare(out: Path, source: Path) -> None:
    """Finds out before planning, not after it, whether the results can be written."""
    if any((out / name).resolve() == source.resolve() for name in _ALL):
        raise bad_input(source, "the results would replace this input. Choose another --out.")
    with writing_to(out):
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()


def clear(out: Path) -> None:
    """Removes an earlier run's results, so that none is taken for this run's."""
    with writing_to(out):
        for name in _ALL:
            (out / name).unlink(missing_ok=True)


def write(out: Path, source: Input, outcome: Outcome, title: str) -> list[Path]:
    clear(out)
    with writing_to(out):
        if outcome.plan is not None:
            write_plan(outcome.plan, time_zone_of(source), out / _PLAN)
            write_lineups(outcome.plan, time_zone_of(source), out / _LINEUPS)
            if isinstance(source, Displib):
                write_solution(outcome.plan, round(outcome.objective or 0), out / _SOLUTION)
        write_summary(outcome, out / _SUMMARY)
        write_report(source, outcome, out / _REPORT, title=title)
    return [out / name for name in _ALL if (out / name).exists()]
