"""One run of the real `railstitch plan`, and what is kept of it."""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import msgspec

from benchmarks.isolation import SPARE_SECONDS, RunError
from benchmarks.records import FORMAT
from benchmarks.solvers import check_outside
from benchmarks.tables import hardware, revision

_NO_PLAN = ("infeasible", "unknown")
_FAILED_CHECK = "fails the check"


@dataclass(frozen=True, kw_only=True)
class Input:
    name: str
    family: str
    path: Path
    is_displib: bool


class PlanRun(NamedTuple):
    input: str
    method: str
    cut_into: int | None
    """The value of --areas. None for a corridor folder, and for DISPLIB in one engine."""
    time_limit: float
    seed: int


class PlanRecord(msgspec.Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    input: str
    family: str
    is_displib: bool
    method: str
    cut_into: int | None
    time_limit: float
    seed: int
    status: str
    """The summary's, or `failed` if there is a fault."""
    fault: str | None = None
    cost: float | None = None
    """None unless there is a plan that passed."""
    areas: int | None = None
    rounds: int | None = None
    """For `classic`, its iterations."""
    cuts: int | None = None
    seconds: float | None = None
    first_plan_seconds: float | None = None
    checked_outside: bool = False
    machine: str = ""
    commit: str = ""

    @property
    def run(self) -> PlanRun:
        return PlanRun(self.input, self.method, self.cut_into, self.time_limit, self.seed)


_hardware = cache(hardware)


def measure(run: PlanRun, source: Input, checker: Path | None) -> PlanRecord:
    """`checker` reads DISPLIB's form, so it sees no other input's plan."""
    checker = checker if source.is_displib else None
    record = partial(
        PlanRecord,
        **run._asdict(),
        family=source.family,
        is_displib=source.is_displib,
        checked_outside=checker is not None,
        machine=_hardware(),
        commit=revision(),
    )
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        try:
            _plan(run, source.path, out)
            summary = json.loads((out / "summary.json").read_text())
            if checker is not None and summary["status"] not in _NO_PLAN:
                check_outside(checker, source.path, out / "solution.json")
        except RunError as error:
            return record(status="failed", fault=str(error))
    kept = ("status", "areas", "rounds", "cuts", "seconds", "first_plan_seconds")
    return record(cost=summary["objective"], **{key: summary[key] for key in kept})


def _plan(run: PlanRun, path: Path, out: Path) -> None:
    """A command that is killed takes its services with it."""
    line = [sys.executable, "-m", "railstitch", "plan", str(path), "--out", str(out)]
    line += ["--method", run.method, "--seed", str(run.seed), "--time-limit", str(run.time_limit)]
    line += [] if run.cut_into is None else ["--areas", str(run.cut_into)]
    patience = run.time_limit + SPARE_SECONDS
    try:
        ran = subprocess.run(line, capture_output=True, text=True, timeout=patience)
    except subprocess.TimeoutExpired:
        raise RunError(f"no answer after {patience:g} s") from None
    crashed = ran.returncode and not (out / "report.html").exists()
    if crashed or _FAILED_CHECK in ran.stderr:
        raise RunError(" ".join(ran.stderr.split()) or f"it ended with status {ran.returncode}")
