"""The commands and their arguments. Each imports what it needs, so that --help is quick."""

from pathlib import Path
from typing import Annotated

import typer

from railstitch.cli import flags, serve
from railstitch.cli.backup import backup, restore
from railstitch.cli.briefing.commands import briefing, why
from railstitch.cli.compose.command import compose
from railstitch.cli.convert.command import convert
from railstitch.cli.health import health
from railstitch.cli.live import chief, desk
from railstitch.cli.live.commands import replay, up
from railstitch.cli.secure import secure
from railstitch.cli.status import errors_in_words
from railstitch.cli.timetable import commands as timetable
from railstitch.model.outcome import Options

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.add_typer(serve.app, name="serve")
app.add_typer(desk.app, name="desk")
app.add_typer(chief.app, name="chief")
app.add_typer(timetable.app, name="timetable")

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


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print("railstitch", version("railstitch"))
        raise typer.Exit


@app.callback()
def railstitch(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Plans a railway corridor so that neighbouring desks' line-ups match.

    Exit status: 0 a checked plan, 1 no plan or a failed check, 2 bad input.
    """


@app.command()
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
) -> None:
    """Copy the synthetic demo corridor to DIR/corridor and plan it."""
    from railstitch.cli.demo import copy_demo
    from railstitch.cli.generate import scenario_folder

    with errors_in_words(), scenario_folder(scenario) as original:
        corridor = copy_demo(out, original)
    search = (time_limit, seed, areas, method, exact)
    plan(corridor, out, *search, server, planner, clearance, horizon, identity)


@app.command()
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
) -> None:
    """Plan a corridor, a RAS territory or a DISPLIB problem, and write the results."""
    from railstitch.cli.plan import plan_and_write
    from railstitch.formats.overrides import Overrides
    from railstitch.runtime import signals

    options = Options(method=method, time_limit=time_limit, seed=seed, exact=exact)
    overrides = Overrides(clearance=clearance, horizon=horizon)
    with errors_in_words():
        planning = plan_and_write(
            source, out, options, areas, server, planner or (), overrides, identity
        )
        raise typer.Exit(signals.run(planning))


app.command()(briefing)
app.command()(why)
app.command()(up)
app.command()(replay)
app.command()(secure)
app.command()(health)
app.command()(backup)
app.command()(restore)


@app.command()
def check(
    source: Input,
    plan: Annotated[
        Path, typer.Argument(metavar="PLAN", help="A plan.json, or a DISPLIB solution.")
    ],
    clearance: flags.ClearanceFrom = None,
    horizon: flags.Horizon = None,
) -> None:
    """List a plan's conflicts and broken rules, and its cost."""
    from railstitch.cli.check import check_file
    from railstitch.formats.overrides import Overrides

    with errors_in_words():
        raise typer.Exit(check_file(source, plan, Overrides(clearance=clearance, horizon=horizon)))


app.command()(convert)
app.command()(compose)


@app.command()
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
