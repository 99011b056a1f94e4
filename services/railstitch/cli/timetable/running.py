"""The course of every command that makes a timetable: read, work, check, write, tell."""

import asyncio
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NoReturn

import typer

from railstitch.checks.suburban.rakes import rules_for
from railstitch.cli.screen import print_json, say
from railstitch.cli.status import FAILURE, SUCCESS, errors_in_words
from railstitch.cli.timetable import outputs
from railstitch.cli.timetable.checking import judge
from railstitch.cli.timetable.loading import load
from railstitch.cli.timetable.options import Output, Source
from railstitch.cli.timetable.overwriting import REPORT, prepare
from railstitch.cli.timetable.result import Result, Trouble, tell_notices, tell_troubles
from railstitch.cli.timetable.summary import counts, findings
from railstitch.model.figures import counted
from railstitch.model.outcome import Status
from railstitch.model.suburban.services import Timetable
from railstitch.runtime import signals

Step = Callable[[Timetable], Result]

_REMEDY = (
    "Mend the input, have `railstitch timetable build` or `move` retime it, or leave out what is "
    "at fault with --drop rakes or --drop platforms."
)


def run(command: str, source: Source, output: Output, step: Step) -> NoReturn:
    with errors_in_words():
        raise typer.Exit(run_step(command, source, output, step))


def run_step(command: str, source: Source, output: Output, step: Step) -> int:
    given, notices = load(source)
    if output.out is not None:
        prepare(output.out, source.path, output.replace)
    began = time.monotonic()
    # In a thread, so that Ctrl-C need not wait for a solver.
    result = signals.run(asyncio.to_thread(step, given))
    seconds = time.monotonic() - began
    result = checked(replace(result, notices=[*notices, *result.notices]))
    summary = counts(command, result.timetable or given, result.fleet) | findings(result, seconds)
    if output.out is not None and result.timetable is not None:
        prepare(output.out, source.path, output.replace)
        result, summary = outputs.write(output.out, result.timetable, result, summary)
    _tell(result, summary, output, is_new=result.timetable is not given)
    return SUCCESS if result.is_done else FAILURE


def checked(result: Result) -> Result:
    """A timetable that fails is taken out of the result, unless it is being mended by hand."""
    if result.timetable is None:
        return result
    faults, fleet, notices = judge(result.timetable, result.rules or rules_for(result.timetable))
    if not faults:
        return replace(result, notices=[*result.notices, *notices], fleet=fleet)
    if result.adds_no_fault:
        return _with_older_faults(result, faults)
    return Result(
        status=Status.UNKNOWN,
        timetable=None,
        headline=f"The timetable fails the check, with {counted(len(faults), 'fault')}. {_REMEDY}",
        troubles=faults,
        notices=result.notices,
        sheet=result.sheet,
    )


def _with_older_faults(result: Result, faults: list[Trouble]) -> Result:
    still = f"The timetable still fails the check, with {counted(len(faults), 'older fault')}."
    headline = f"{result.headline} {still}"
    return replace(
        result, status=Status.UNKNOWN, headline=headline, troubles=faults, has_faults=True
    )


def tell(result: Result) -> None:
    if result.sheet is not None:
        result.sheet.show()
    tell_troubles(result.troubles)
    tell_notices(result.notices)
    say(result.headline, style="bold")


def _tell(result: Result, summary: Mapping[str, object], output: Output, is_new: bool) -> None:
    if output.json:
        print_json({**summary, **({"rows": result.sheet.records()} if result.sheet else {})})
        return
    tell(result)
    if output.out is not None and result.timetable is not None:
        say(f"Wrote the timetable to {output.out}. Its report is {output.out / REPORT}.")
    elif is_new:
        say("Nothing is written." + (" Give --out to keep it." if result.timetable else ""))
