"""The files that `plan` writes."""

import json
import shlex
import tempfile
from dataclasses import replace
from pathlib import Path

from railstitch.cli.briefing import stored
from railstitch.cli.briefing.commands import Topic
from railstitch.cli.briefing.summary import show_summary
from railstitch.cli.inputs import Input, time_zone_of
from railstitch.cli.screen import print_json, say
from railstitch.cli.status import bad_input, writing_to
from railstitch.console.report import write_report
from railstitch.formats.displib import write_solution
from railstitch.formats.files import replacing
from railstitch.formats.plan import write_plan
from railstitch.formats.results import write_lineups, write_summary
from railstitch.model.displib import Displib
from railstitch.model.outcome import Outcome
from railstitch.model.punctuality import Comparison
from railstitch.orchestrator.briefing.undivided import undivided_briefing

_PLAN, _LINEUPS, _SOLUTION = "plan.json", "lineups.csv", "solution.json"
_SUMMARY, _REPORT = "summary.json", "report.html"
_ALL = (_PLAN, _LINEUPS, _SOLUTION, _SUMMARY, _REPORT)
_RESULTS = (*stored.FILES, _REPORT, _LINEUPS, _SOLUTION, _PLAN, _SUMMARY)
"""In the order of their coming: where the summary is, all are."""


def prepare(out: Path, source: Path) -> None:
    """Finds out before planning, not after it, whether the results can be written."""
    if any((out / name).resolve() == source.resolve() for name in _RESULTS):
        raise bad_input(source, "the results would replace this input. Choose another --out.")
    with writing_to(out):
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
        if (out / stored.FOLDER).exists():
            tempfile.TemporaryFile(dir=out / stored.FOLDER).close()


def clear(out: Path) -> None:
    """Removes an earlier run's results, so that none is taken for this run's."""
    with writing_to(out):
        for name in reversed(_RESULTS):
            (out / name).unlink(missing_ok=True)
        stored.remove_if_empty(out)


def with_briefing(source: Input, outcome: Outcome) -> Outcome:
    """A DISPLIB problem that was planned in one piece had no orchestrator to make its briefing."""
    if outcome.briefing is None and isinstance(source, Displib):
        return replace(outcome, briefing=undivided_briefing(source, outcome))
    return outcome


def write(
    out: Path, source: Input, outcome: Outcome, title: str, comparison: Comparison | None = None
) -> list[Path]:
    """The results of an earlier run stay whole until all of these are ready."""
    with writing_to(out), replacing(out, _RESULTS) as draft:
        if outcome.plan is not None:
            write_plan(outcome.plan, time_zone_of(source), draft / _PLAN)
            write_lineups(outcome.plan, time_zone_of(source), draft / _LINEUPS)
            if isinstance(source, Displib):
                write_solution(outcome.plan, round(outcome.objective or 0), draft / _SOLUTION)
        write_summary(outcome, draft / _SUMMARY, comparison)
        write_report(source, outcome, draft / _REPORT, title=title, comparison=comparison)
        if outcome.briefing is not None:
            stored.write_briefing(outcome.briefing, draft, has_plan=outcome.plan is not None)
    stored.remove_if_empty(out)
    return [out / name for name in (*_ALL, stored.FOLDER) if (out / name).exists()]


def print_summary(out: Path) -> None:
    print_json(json.loads((out / _SUMMARY).read_bytes()))


def brief(out: Path, outcome: Outcome) -> None:
    """The short form of the briefing, and how to read the rest."""
    if outcome.briefing is not None:
        show_summary(outcome.briefing)
        folder = shlex.quote(str(out))
        idle = {Topic.SUMMARY} if outcome.briefing.calls else {Topic.SUMMARY, Topic.CALLS}
        topics = "|".join(each for each in Topic if each not in idle)
        say(f"In full: railstitch briefing {folder} {topics}")
        say(f"Why a train is held: railstitch why {folder} TRAIN")
