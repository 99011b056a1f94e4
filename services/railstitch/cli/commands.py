"""`demo`, `plan`, `check` and `generate`. Each imports what it needs, so that --help is quick."""

from pathlib import Path
from typing import Annotated

import typer

from railstitch.cli import flags
from railstitch.cli.status import errors_in_words
from railstitch.model.outcome import Options

_USUAL = Options()

Input = Annotated[
    Path,
    typer.Argument(
        metavar="INPUT",
        help="A corridor folder, a RAS folder, or a DISPLIB .json or .json.gz file.",
    ),
]
Scenario = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="Take a ready-made synthetic case: line, station, junction, maintenance-west, "
        "maintenance-east, infeasible-lineups, slack-lineups, or one-terminal-1 to "
        "one-terminal-15.",
    ),
]


def demo(
    out: flags.Out = Path("out/demo"),
    time_limit: flags.TimeLimit = _USUAL.time_limit,
    seed: flags.Seed = _USUAL.seed,
    areas: flags.Areas = None,
    method: flags.How = _USUAL.method,
    exact: flags.Exact = False,
    server: flags.Server = None,
    planner: flags.Planners = None,
    clearance: flags.ClearanceFrom = None,
    horizon: flags.Horizon = None,
    scenario: Scenario = None,
    identity: flags.IdentityFolder = None,
    json: flags.Json = False,
) -> None:
    """Copy the synthetic demo corridor to DIR/corridor and plan it."""
    from railstitch.cli.demo import copy_demo
    from railstitch.cli.generate import scenario_folder

    with errors_in_words(), scenario_folder(scenario) as original:
        corridor = copy_demo(out, original)
    search = (time_limit, seed, areas, method, exact)
    plan(corridor, out, *search, server, planner, clearance, horizon, identity, json)


def plan(
    source: Input,
    out: flags.Out,
    time_limit: flags.TimeLimit = _USUAL.time_limit,
    seed: flags.Seed = _USUAL.seed,
    areas: flags.Areas = None,
    method: flags.How = _USUAL.method,
    exact: flags.Exact = False,
    server: flags.Server = None,
    planner: flags.Planners = None,
    clearance: flags.ClearanceFrom = None,
    horizon: flags.Horizon = None,
    identity: flags.IdentityFolder = None,
    json: flags.Json = False,
) -> None:
    """Plan a corridor, a RAS territory or a DISPLIB problem, and write the results."""
    from railstitch.cli.plan import plan_and_write
    from railstitch.cli.screen import json_only
    from railstitch.formats.overrides import Overrides
    from railstitch.runtime import signals

    options = Options(method=method, time_limit=time_limit, seed=seed, exact=exact)
    overrides = Overrides(clearance=clearance, horizon=horizon)
    with errors_in_words(), json_only(json):
        planning = plan_and_write(
            source, out, options, areas, server, planner or (), overrides, identity
        )
        raise typer.Exit(signals.run(planning))


def check(
    source: Input,
    plan: Annotated[
        Path, typer.Argument(metavar="PLAN", help="A plan.json, or a DISPLIB solution.")
    ],
    clearance: flags.ClearanceFrom = None,
    horizon: flags.Horizon = None,
    json: flags.Json = False,
) -> None:
    """List a plan's conflicts and broken rules, and its cost."""
    from railstitch.cli.check import check_file
    from railstitch.formats.overrides import Overrides

    overrides = Overrides(clearance=clearance, horizon=horizon)
    with errors_in_words():
        raise typer.Exit(check_file(source, plan, overrides, json))


def generate(
    command: typer.Context,
    out: flags.Out,
    seed: flags.Seed = 0,
    territories: Annotated[
        int, typer.Option(metavar="N", help="On the main line, with a terminal between each two.")
    ] = 3,
    branches: Annotated[
        int, typer.Option(metavar="N", help="More territories, each joining at a terminal.")
    ] = 0,
    trains: Annotated[int, typer.Option(metavar="N", help="Some start on line.")] = 27,
    hours: Annotated[int, typer.Option(metavar="N", help="The others set out within these.")] = 18,
    miles: Annotated[
        tuple[int, int], typer.Option(metavar="LEAST MOST", help="The length of a territory.")
    ] = (80, 150),
    through_tracks: Annotated[int, typer.Option(metavar="N", help="In each terminal.")] = 3,
    scenario: Scenario = None,
) -> None:
    """Write a synthetic corridor of any size to a new folder."""
    from railstitch.cli.generate import write_new, write_scenario
    from railstitch.synthetic.corridor import generate

    with errors_in_words():
        if scenario is not None:
            write_scenario(scenario, out, command)
            return
        corridor = generate(
            seed=seed,
            territories=territories,
            branches=branches,
            trains=trains,
            hours=hours,
            miles=miles,
            through_tracks=through_tracks,
        )
        write_new(corridor, out)
