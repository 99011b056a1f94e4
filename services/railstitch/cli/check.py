"""`railstitch check`: is this plan safe, and what does it cost?"""

from dataclasses import replace
from pathlib import Path

from railstitch.checks.verdict import Fault, FaultKind, Verdict
from railstitch.cli import inputs
from railstitch.cli.screen import print_json, say
from railstitch.cli.status import FAILURE, SUCCESS, bad_input
from railstitch.formats.displib import read_solution
from railstitch.formats.documents import read_json
from railstitch.formats.inputs import read_input
from railstitch.formats.overrides import Overrides
from railstitch.formats.plan import read_plan
from railstitch.formats.times import local_text
from railstitch.model.corridor import Corridor
from railstitch.model.figures import cost_text, counted
from railstitch.model.plan import Plan


def check_file(path: Path, plan_path: Path, overrides: Overrides, json: bool) -> int:
    source = read_input(path, overrides)
    plan, stated = _read_either(plan_path)
    if isinstance(source, Corridor) and plan.events:
        raise bad_input(plan_path, f"this plans a DISPLIB problem, but {path} is a corridor.")
    if not isinstance(source, Corridor) and plan.movements:
        raise bad_input(plan_path, f"this plans a corridor, but {path} is a DISPLIB problem.")
    verdict = inputs.check(source, plan)
    if stated is not None and verdict.ok and stated != verdict.cost:
        text = f"The solution states a cost of {stated:,}, which is not its cost."
        verdict = replace(verdict, faults=(Fault(kind=FaultKind.MALFORMED, text=text),))
    if json:
        _print(verdict, inputs.time_zone_of(source))
    else:
        _tell(verdict)
    return SUCCESS if verdict.ok else FAILURE


def _tell(verdict: Verdict) -> None:
    say(*verdict.faults, *(f"Notice: {notice}" for notice in verdict.notices))
    failing = f"fails the check, with {counted(len(verdict.faults), 'fault')}"
    ending = "passes the check" if verdict.ok else failing
    say(f"The plan {ending}. Cost {cost_text(verdict.cost)}.", style="bold")


def _print(verdict: Verdict, time_zone: str | None) -> None:
    faults = [_record(each, time_zone) for each in verdict.faults]
    notices = [_record(each, time_zone) for each in verdict.notices]
    print_json({"passes": verdict.ok, "cost": verdict.cost, "faults": faults, "notices": notices})


def _record(fault: Fault, time_zone: str | None) -> dict[str, object]:
    return {
        "kind": fault.kind,
        "text": fault.text,
        "trains": fault.trains,
        "areas": fault.areas,
        "places": fault.places,
        "time": None if fault.time is None else local_text(fault.time, time_zone),
    }


def _read_either(path: Path) -> tuple[Plan, int | None]:
    """A plan, and the cost that its file states. Only our own files name their format."""
    document = read_json(path)
    if isinstance(document, dict) and "format" not in document and "events" in document:
        return read_solution(path)
    return read_plan(path), None
