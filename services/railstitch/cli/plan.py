"""`railstitch plan`: read, plan, check, write."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from railstitch.cli import inputs, outputs
from railstitch.cli.lineups import show_lineups
from railstitch.cli.outside import read_planners
from railstitch.cli.planners import plan
from railstitch.cli.practice import beside_practice, show_comparison
from railstitch.cli.screen import complain, say, screen
from railstitch.cli.status import FAILURE, SUCCESS, bad_input
from railstitch.formats.inputs import is_ras_folder, read_input
from railstitch.formats.overrides import Overrides
from railstitch.model.briefing import Briefing
from railstitch.model.corridor import Corridor
from railstitch.model.figures import cost_text, counted
from railstitch.model.outcome import Method, Options, Outcome, Status
from railstitch.model.units import CENTS
from railstitch.runtime.client import Remote
from railstitch.runtime.errors import ServiceError
from railstitch.runtime.security.identity import load_identity
from railstitch.runtime.threads import abandonable


async def plan_and_write(
    path: Path,
    out: Path,
    options: Options,
    areas: int | None,
    server: str | None,
    planners: Sequence[str],
    overrides: Overrides,
    identity: Path | None = None,
) -> int:
    remote = None if server is None else Remote(server, load_identity(identity))
    source = await abandonable(lambda: read_input(path, overrides))
    if server is not None and (given := overrides.given()):
        cause = "a server plans by the rules that it has loaded. Set this in the areas' area.toml."
        raise bad_input(f"--{given[0]}", cause)
    own_planners = read_planners(planners, source, options.method, server)
    outputs.prepare(out, path)
    title = inputs.title_of(source, path)
    say(f"{title}: {inputs.size_of(source)}", style="bold")
    is_ras = is_ras_folder(path)
    if areas is not None and isinstance(source, Corridor):
        _explain_areas(source, is_ras)
    folder = None if is_ras or overrides.given() else path
    try:
        outcome = await plan(source, folder, options, areas, remote, own_planners)
    except ServiceError:
        outputs.clear(out)
        raise
    _explain_method(options, outcome)
    claimed = None if remote is None else outcome.objective
    outcome = await abandonable(lambda: outputs.with_briefing(source, checked(source, outcome)))
    outcome = priced_alike(outcome, claimed)
    comparison = await beside_practice(source, outcome, options.time_limit)
    # Nothing is awaited from here on, so Ctrl-C cannot leave half of the files.
    written = outputs.write(out, source, outcome, title, comparison)
    if outcome.plan is None:
        _explain_no_plan(outcome)
    if screen.is_for_json:
        outputs.print_summary(out)
    elif outcome.plan is not None:
        boundaries = source.chart.boundaries.values() if isinstance(source, Corridor) else ()
        names = {boundary.id: boundary.name for boundary in boundaries}
        show_lineups(outcome.plan.crossings, names, inputs.time_zone_of(source))
        outputs.brief(out, outcome)
        if comparison is not None:
            show_comparison(comparison)
        _sum_up(outcome)
    say(*(f"Wrote {file}" for file in written))
    return FAILURE if outcome.plan is None else SUCCESS


def checked(source: inputs.Input, outcome: Outcome) -> Outcome:
    """The outcome with the check's cost, or without its plan if that fails the check."""
    if outcome.plan is None:
        return outcome
    verdict = inputs.check(source, outcome.plan)
    say(*(f"Notice: {notice}" for notice in verdict.notices))
    if verdict.ok:
        return replace(outcome, objective=verdict.cost)
    complain("The plan fails the check, so it is not written:")
    complain(*(f"  {fault}" for fault in verdict.faults))
    return replace(
        outcome,
        status=Status.UNKNOWN,
        plan=None,
        objective=None,
        lower_bound=None,
        first_plan_seconds=None,
        briefing=outcome.briefing and _only_the_log(outcome.briefing),
    )


def _only_the_log(briefing: Briefing) -> Briefing:
    ending = (replace(line, text="The final plan fails the check.") for line in briefing.log[-1:])
    log = (*briefing.log[:-1], *ending)
    return Briefing(time_zone=briefing.time_zone, start=briefing.start, log=log)


def priced_alike(outcome: Outcome, claimed: float | None) -> Outcome:
    """If a server's cost is not the check's, it has other input, and its proofs are for that."""
    if outcome.plan is None or outcome.objective is None or claimed is None:
        return outcome
    if abs(outcome.objective - claimed) <= (1 + len(outcome.plan.movements)) / CENTS:
        return outcome
    say(
        f"Notice: the server prices the plan at {cost_text(claimed)}, so it has loaded other input "
        "than this. The briefing has the server's prices. Start its services again."
    )
    return replace(outcome, status=Status.FEASIBLE, lower_bound=None)


def _explain_areas(corridor: Corridor, is_ras: bool) -> None:
    if is_ras:
        say("A RAS folder is one territory and is planned as 1 area, so --areas has no effect.")
    else:
        own = counted(len(corridor.areas), "area")
        say(f"A corridor folder is planned in its own {own}, so --areas has no effect.")


def _explain_method(options: Options, outcome: Outcome) -> None:
    if outcome.method is not options.method:
        say(f"A desk keeps its own planner, so the method is {outcome.method}.")
    if options.exact and outcome.method is Method.CLASSIC and outcome.areas > 1:
        say("The classic method proves no bound above 0.")


def _explain_no_plan(outcome: Outcome) -> None:
    if outcome.status is Status.INFEASIBLE:
        complain("There is no plan.")
    else:
        complain(f"No safe plan was found in {outcome.seconds:.1f} s, though one may exist.")
    complain(*(f"  {obstacle}" for obstacle in outcome.obstacles))


def _sum_up(outcome: Outcome) -> None:
    cost = f"Cost {cost_text(outcome.objective or 0)}"
    if outcome.status is Status.OPTIMAL:
        cost += ", proven optimal"
    elif outcome.lower_bound is not None:
        cost += f"; no plan costs less than {cost_text(outcome.lower_bound)}"
    say("", f"The plan passes the check. {cost}.", style="bold")
    effort = f"Planned for {outcome.seconds:.2f} s"
    if outcome.rounds:
        effort += f", in {counted(outcome.rounds, 'round')} with {counted(outcome.cuts, 'cut')}"
    if outcome.first_plan_seconds is not None:
        effort += f"; the first plan came after {outcome.first_plan_seconds:.2f} s"
    say(f"{effort}.")
