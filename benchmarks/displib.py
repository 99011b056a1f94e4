"""Run a folder of DISPLIB instances, check every plan, and print the results as Markdown.

Best costs come from the folder's best_known.csv or optima.csv. One run goes at a time, each in a
new process. The exit status is 1 if a run fails, or claims what a known plan refutes.

solvers:
  railstitch  the search, with its defaults
  exact       the same with exact=True
  cpsat       the plain full CP-SAT model on 2 workers; building it is not timed
  fcfs        a first-come-first-served dispatcher; it runs once, to its end
"""

import argparse
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from benchmarks import command
from benchmarks.instances import Instance, instances_in
from benchmarks.records import Record, Run, append_record, read_records, stands
from benchmarks.scoreboard import scoreboard
from benchmarks.scores import Entrant, faults_of
from benchmarks.solvers import CPSAT, FCFS, RAILSTITCH, SOLVERS, measure, run_of
from benchmarks.tables import figure
from railstitch.formats.mistakes import refusal


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _arguments(argv)
    instances = instances_in(arguments.folder, arguments.only)
    records = {} if arguments.json is None else read_records(arguments.json)
    if not arguments.tables_only:
        _run_missing(instances, records, arguments)
    by_instance = {
        each: own
        for each in instances
        if (own := [record for record in records.values() if record.instance == each.name])
    }
    if not by_instance:
        raise refusal(arguments.json, "this holds no runs of these instances.")
    shown = [record for own in by_instance.values() for record in own]
    print(*scoreboard(list(by_instance), shown), sep="\n\n")
    faults = [fault for each in by_instance.items() for fault in faults_of(*each)]
    if faults:
        print("\n## Faults\n", *(f"- {fault}" for fault in faults), sep="\n")
    return 1 if faults else 0


def _run_missing(
    instances: Sequence[Instance], records: dict[Run, Record], arguments: argparse.Namespace
) -> None:
    choices = product(instances, arguments.solvers, arguments.time_limit, arguments.seeds)
    wanted = {run_of(instance.name, *rest): instance for instance, *rest in choices}
    missing = [run for run in wanted if not stands(records.get(run), arguments.checker)]
    if kept := len(wanted) - len(missing):
        command.note(f"{kept} of {len(wanted)} runs are taken from {arguments.json}.")
    for number, run in enumerate(missing, 1):
        records[run] = record = measure(run, wanted[run].path, arguments.checker)
        if arguments.json is not None:
            append_record(arguments.json, record)
        command.note(
            f"[{number}/{len(missing)}] {run.instance}, {Entrant(run.solver, run.time_limit)}, "
            f"seed {run.seed}: {record.fault or record.status}, cost {figure(record.cost)}, "
            f"best known {figure(wanted[run].best)}"
        )


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = command.parser_for("displib", __doc__)
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER")
    add(
        "--time-limit",
        type=command.seconds,
        nargs="+",
        default=[30.0],
        metavar="S",
        help="one run each (default 30)",
    )
    add("--only", default="*", metavar="GLOB", help="only the instances with such names")
    add(
        "--solvers",
        type=command.some_of(*SOLVERS),
        default=[RAILSTITCH, CPSAT, FCFS],
        metavar="A,B",
        help="default railstitch,cpsat,fcfs",
    )
    return command.parse_resumable(parser, argv)


if __name__ == "__main__":
    command.run(main)
