"""Writing the result, and saying what it holds."""

from collections.abc import Iterator
from pathlib import Path

from railstitch.area.export.displib import Export, to_displib
from railstitch.area.export.losses import WORDS
from railstitch.area.railway.source import RailwaySource
from railstitch.cli.inputs import size_of
from railstitch.cli.new_folder import write_new_folder
from railstitch.cli.screen import complain, say
from railstitch.cli.status import BAD_INPUT, SUCCESS, bad_input, writing_to
from railstitch.formats.displib import displib_json
from railstitch.formats.documents import write_json
from railstitch.formats.mistakes import listed
from railstitch.formats.times import local_text
from railstitch.model.corridor import Corridor
from railstitch.model.figures import counted
from railstitch.orchestrator.central import join_along
from railstitch.orchestrator.journeys import Journeys


def write_as_corridor(corridor: Corridor, out: Path) -> None:
    write_new_folder(corridor, out)
    say(f"Wrote a corridor to {out}: {size_of(corridor)}.")


def write_as_displib(corridor: Corridor, out: Path, drop_rules: bool) -> int:
    with writing_to(out):
        if out.is_dir():
            raise bad_input(out, "this is a folder. Give a file name, such as problem.json.")
    export = exported(corridor)
    if export.losses and not drop_rules:
        rules = counted(len(export.losses), "rule")
        complain(f"DISPLIB cannot hold {rules} of this input, so nothing is written:")
        complain(*_losses(export, "With --drop-rules"))
        return BAD_INPUT
    with writing_to(out):
        write_json(displib_json(export.problem), out)
    say(f"Wrote a DISPLIB problem to {out}: {size_of(export.problem)}.")
    say(*_key(export, corridor.chart.time_zone))
    if export.losses:
        say(f"It does not hold {counted(len(export.losses), 'rule')} of the input:")
        say(*_losses(export, "In the file"))
    else:
        say("It holds every rule of the input.")
    return SUCCESS


def exported(corridor: Corridor) -> Export:
    """From the one problem that the central method would plan."""
    sources = [RailwaySource(corridor.areas[name]) for name in corridor.chart.areas]
    journeys = Journeys(corridor.chart, [source.outline() for source in sources])
    pieces = [source.piece(terms) for source, terms in zip(sources, journeys.terms(), strict=True)]
    return to_displib(corridor, join_along(journeys, pieces).problem)


def _losses(export: Export, lead_in: str) -> Iterator[str]:
    for loss, trains in export.losses.items():
        rule, instead = WORDS[loss]
        yield f"- {rule}. It concerns {listed(trains)}."
        yield f"  {lead_in}, {instead}."


def _key(export: Export, time_zone: str) -> Iterator[str]:
    """What a reader of the file needs, and the format has no place for."""
    yield f"Times are seconds from {local_text(export.start, time_zone)}."
    objective = f"(objective - {export.offset})" if export.offset else "objective"
    times = "" if export.unit.numerator == 1 else f" * {export.unit.numerator}"
    over = "" if export.unit.denominator == 1 else f" / {export.unit.denominator}"
    yield (
        f"One unit of the objective is {export.unit} of the railway's unit of cost: "
        f"cost = {objective}{times}{over}."
    )
    if export.trains:
        yield f"Trains: {', '.join(f'{n} is {name}' for n, name in enumerate(export.trains))}."
    if fixed := len(export.problem.trains) - len(export.trains):
        yield f"Closures and slow orders follow as {counted(fixed, 'train')} with fixed times."
