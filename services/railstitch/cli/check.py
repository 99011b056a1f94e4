"""`railstitch check`: is this plan safe, and what does it cost?"""

from pathlib import Path

from railstitch.cli import inputs
from railstitch.cli.screen import cost_text, counted, say
from railstitch.cli.status import FAILURE, SUCCESS, bad_input
from railstitch.formats.displib import read_solution
from railstitch.formats.documents import read_json
from railstitch.formats.inputs import read_input
from railstitch.formats.overrides import Overrides
from railstitch.formats.plan import read_plan
from railstitch.model.corridor import Corridor
from railstitch.model.plan import Plan


def check_file(path: Path, plan_path: Path, overrides: Overrides) -> int:
    source = read_input(path, overrides)
    plan, stated = _read_either(plan_path)
    if isinstance(source, Corridor) and plan.events:
        raise bad_input(plan_path, f"this plans a DISPLIB problem, but {path} is a corridor.")
    if not isinstance(source, Corridor) and plan.movements:
        raise bad_input(plan_path, f"this plans a corridor, but {path} is a DISPLIB problem.")
    verdict = inputs.check(source, plan)
    faults = [str(fault) for fault in verdict.faults]
    if stated is not None and verdict.ok and stated != verdict.cost:
        faults.append(f"The solution states a cost of {stated:,}, which is not its cost.")
    say(*faults, *(f"Notice: {notice}" for notice in verdict.notices))
    ending = (
        f"fails the check, with {counted(len(faults), 'fault')}" if faults else "passes the check"
    )
    say(f"The plan {ending}. Cost {cost_text(verdict.cost)}.", style="bold")
    return FAILURE if faults else SUCCESS


def _read_either(path: Path) -> tuple[Plan, int | None]:
    """A plan, and the cost that its file states. Only our own files name their format."""
    document = read_json(path)
    if isinstance(document, dict) and "format" not in document and "events" in document:
        return read_solution(path)
    return read_plan(path), None
