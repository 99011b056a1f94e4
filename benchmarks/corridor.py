"""What negotiating costs: run `railstitch plan` with each method, and print Markdown tables.

An INPUT is a corridor folder, a DISPLIB file, a folder of DISPLIB files, or a scenario's name.
The default is the synthetic demo corridor. A DISPLIB problem is cut into each number of --areas,
and held against `central`, which is then the uncut problem in one engine.

One run goes at a time, seed by seed, so that an unfinished file still makes a fair table. A ratio
is between runs with the same seed. Costs and iterations are means over the seeds, and times are
the longest. The exit status is 1 if any run ends without a checked plan.
"""

import argparse
import glob
import tempfile
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from benchmarks import command
from benchmarks.comparison import comparison, title_of
from benchmarks.instances import instances_in, name_of
from benchmarks.plan_runs import Input, PlanRecord, PlanRun, measure
from benchmarks.records import append_record, records_in, stands
from benchmarks.tables import figure
from railstitch.examples import DEMO
from railstitch.formats.corridor import write_corridor
from railstitch.formats.folder.schema import CORRIDOR
from railstitch.formats.mistakes import refusal
from railstitch.model.outcome import Method
from railstitch.synthetic.scenarios import NAMES, ONE_TERMINAL, scenario


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    kept = [] if arguments.json is None else records_in(arguments.json, PlanRecord)
    records = {record.run: record for record in kept}
    if not arguments.tables_only:
        with tempfile.TemporaryDirectory() as folder:
            _run_missing(_inputs(arguments, Path(folder)), records, arguments)
    if not records:
        raise refusal(arguments.json or "--methods", "this gives no runs.")
    print(*comparison(list(records.values())), sep="\n\n")
    return 0 if all(record.cost is not None for record in records.values()) else 1


def _run_missing(
    inputs: Sequence[Input], records: dict[PlanRun, PlanRecord], arguments: argparse.Namespace
) -> None:
    wanted = {
        PlanRun(source.name, method, cut_into, arguments.time_limit, seed): source
        for seed in arguments.seeds
        for source in inputs
        for method, cut_into in _ways_to_plan(source, arguments)
    }
    missing = [
        run
        for run, source in wanted.items()
        if not stands(records.get(run), arguments.checker if source.is_displib else None)
    ]
    if kept := len(wanted) - len(missing):
        command.note(f"{kept} of {len(wanted)} runs are taken from {arguments.json}.")
    for number, run in enumerate(missing, 1):
        records[run] = record = measure(run, wanted[run], arguments.checker)
        if arguments.json is not None:
            append_record(arguments.json, record)
        ending = f"{record.fault or record.status}, cost {figure(record.cost)}"
        command.note(f"[{number}/{len(missing)}] {title_of(record)}: {ending}")


def _ways_to_plan(source: Input, arguments: argparse.Namespace) -> Iterator[tuple[str, int | None]]:
    usual = (Method.NEGOTIATE, Method.CENTRAL) if source.is_displib else tuple(Method)
    for method in map(str, arguments.methods or usual):
        is_cut = source.is_displib and method != Method.CENTRAL
        yield from ((method, areas) for areas in (arguments.areas if is_cut else [None]))


def _inputs(arguments: argparse.Namespace, scratch: Path) -> list[Input]:
    given = [*arguments.inputs, *(NAMES if arguments.scenarios else ())] or [str(DEMO)]
    inputs: dict[str, Input] = {}
    for text in given:
        for source in _named_by(text, arguments.only, scratch):
            if inputs.setdefault(source.name, source).path != source.path:
                raise refusal(source.path, f"another input is also called {source.name}.")
    return list(inputs.values())


def _named_by(text: str, only: Sequence[str], scratch: Path) -> list[Input]:
    if text in NAMES:
        write_corridor(scenario(text), scratch / text)
        family = "one terminal" if text in ONE_TERMINAL else "two terminals"
        return [Input(name=text, family=family, path=scratch / text, is_displib=False)]
    path = Path(text).resolve()
    if not path.exists():
        raise refusal(text, "there is no such file, folder or scenario.")
    if (path / CORRIDOR.name).exists():
        return [Input(name=path.name, family=path.name, path=path, is_displib=False)]
    if path.is_file():
        instances = instances_in(path.parent, glob.escape(name_of(path)))
    else:
        instances = [i for i in instances_in(path) if any(fnmatchcase(i.name, g) for g in only)]
    if not instances:
        raise refusal(text, f"no DISPLIB file here has a name like {' or '.join(only)}.")
    return [Input(name=i.name, family=i.family, path=i.path, is_displib=True) for i in instances]


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("corridor", __doc__)
    add = parser.add_argument
    add("inputs", nargs="*", metavar="INPUT")
    add("--scenarios", action="store_true", help=f"also run all {len(NAMES)} scenarios")
    add("--only", nargs="+", default=["*"], metavar="GLOB", help="of a folder's DISPLIB files")
    add("--areas", type=command.count, nargs="+", default=[3], metavar="N", help="default 3")
    add(
        "--methods",
        type=command.some_of(*Method),
        metavar="A,B",
        help="default all three for a corridor, and negotiate,central for DISPLIB",
    )
    add("--time-limit", type=command.seconds, default=10.0, metavar="S", help="default 10")
    return command.parse_resumable(parser, argv)


if __name__ == "__main__":
    command.run(main)
