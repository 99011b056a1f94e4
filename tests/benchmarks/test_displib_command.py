"""`python -m benchmarks.displib`: its runs, its file and its tables."""

import json
import os
import shutil
from functools import partial

import pytest

from benchmarks import displib
from benchmarks.instances import instances_in
from benchmarks.isolation import RunError, isolated, peak_memory
from benchmarks.records import Record, append_record, read_records
from benchmarks.solvers import checked_cost
from benchmarks.tables import MEGABYTE
from railstitch.model.displib import Displib, DisplibOperation
from railstitch.model.errors import InputError
from railstitch.model.plan import Plan
from tests.benchmarks.markdown import tables_in

pytestmark = pytest.mark.slow

BEST = {"line_1": 100, "line_2": 100, "line_10": 200, "yard_1": 0}
ONE_TRAIN = {
    "trains": [[{"min_duration": 7, "successors": [1]}, {"min_duration": 0, "successors": []}]],
    "objective": [{"type": "op_delay", "train": 0, "operation": 1, "coeff": 1}],
}


@pytest.fixture
def folder(tmp_path):
    for name in BEST:
        (tmp_path / f"{name}.json").write_text(json.dumps(ONE_TRAIN))
    rows = "".join(f"{name},{cost}\n" for name, cost in BEST.items())
    (tmp_path / "best_known.csv").write_text(f"instance,best_known\n{rows}")
    return tmp_path


def record(instance, cost, solver="railstitch", time_limit=1, seed=0, **fields):
    fields.setdefault("status", "unknown" if cost is None else "feasible")
    return Record(
        instance=instance, solver=solver, time_limit=time_limit, seed=seed, cost=cost, **fields
    )


def printed(folder, capsys, *records):
    for each in records:
        append_record(folder / "runs.jsonl", each)
    status = displib.main([str(folder), "--json", str(folder / "runs.jsonl"), "--tables-only"])
    return status, capsys.readouterr().out


def test_every_solver_is_run_checked_and_tabled(shared, tmp_path, capsys):
    shutil.copy(shared / "data/displib/tiny/headway1.json", tmp_path)
    (tmp_path / "optima.csv").write_text("instance,optimum\nheadway1,34\n")
    checker = shared / "tools/check_displib.py"

    status = displib.main(
        [str(tmp_path), "--solvers", "railstitch,exact,cpsat,fcfs", "--checker", str(checker)]
    )

    out = capsys.readouterr().out
    *own, summary = tables_in(out)
    assert status == 0
    assert [(row["cost"], row.get("proven")) for (row,) in own[::2]] == [
        ("34", None),
        ("34", "yes"),
        ("34", "yes"),
        ("34", None),
    ]
    assert list(summary[0].values()) == ["headway", "1.000", "1.000", "1.000", "1.000"]
    assert "Plans that passed the check: 4. Also an outside checker: 4." in out


def test_families_have_geometric_means_and_a_best_of_zero_shows_the_cost(folder, capsys):
    status, out = printed(
        folder,
        capsys,
        record("line_10", None),
        record("line_1", 50, first_plan_seconds=0.25, peak_bytes=300 * MEGABYTE),
        record("line_2", 200, first_plan_seconds=0.5, peak_bytes=100 * MEGABYTE),
        record("yard_1", 7),
    )

    instances, (line, yard, everything) = tables_in(out)
    assert status == 0
    assert [(row["instance"], row["cost"], row["ratio"]) for row in instances] == [
        ("line_1", "50", "0.500"),
        ("line_2", "200", "2.000"),
        ("line_10", "no plan", "-"),
        ("yard_1", "7", "-"),
    ]
    assert list(line.values()) == [
        *("line", "2/3", "1/3", "1.000", "2.000 (line_2)", "-", "0.50", "300")
    ]
    assert (yard["mean ratio"], yard["cost where best is 0"]) == ("-", "7")
    assert (everything["planned"], everything["mean ratio"]) == ("3/4", "1.000")


def test_a_seed_without_a_plan_and_the_worst_seed_both_show(folder, capsys):
    seeds = [record("line_1", cost, seed=seed) for seed, cost in enumerate((100, 400, None))]

    _, out = printed(folder, capsys, *seeds)

    (instance,), (family, _) = tables_in(out)
    assert (instance["cost"], instance["ratio"]) == ("250 (2/3 seeds)", "2.000")
    assert (family["planned"], family["worst"]) == ("0/1", "4.000 (line_1)")


def test_our_shortest_limit_is_held_against_cpsats_longest(folder, capsys):
    ours = {"line_1": 100, "line_2": 110, "line_10": 300, "yard_1": None}
    theirs = {"line_1": 100, "line_2": 105, "line_10": None, "yard_1": None}

    _, out = printed(
        folder,
        capsys,
        *(record(name, cost) for name, cost in ours.items()),
        *(record(name, best, time_limit=5) for name, best in BEST.items()),
        *(record(name, None, "cpsat", time_limit=5) for name in BEST),
        *(record(name, cost, "cpsat", time_limit=30) for name, cost in theirs.items()),
    )

    assert "On 2 of 4 instances, railstitch, 1 s has a plan that cpsat, 30 s does not beat" in out
    assert "Not on: line_2, yard_1." in out


def test_claims_that_a_known_plan_refutes_are_flagged(folder, capsys):
    status, out = printed(
        folder,
        capsys,
        record("line_1", 120, "exact", bound=101),
        record("line_2", 90),
        record("line_2", 120, "exact", bound=95),
        record("line_10", 200, "exact", bound=200, status="optimal"),
        record("yard_1", None, "exact", status="infeasible"),
    )

    assert status == 1
    assert out.split("## Faults\n\n")[1].splitlines() == [
        "- line_1, exact, 1 s, seed 0: the bound 101 is above a known cost, 100",
        "- line_2, exact, 1 s, seed 0: the bound 95 is above a known cost, 90",
        "- yard_1, exact, 1 s, seed 0: called infeasible, but a plan is known that costs 0",
    ]


def test_a_run_that_was_cut_short_is_resumed(folder):
    file = folder / "runs.jsonl"
    append_record(file, record("line_1", 123, "fcfs", None))
    file.write_text(file.read_text() + '{"format":1,"instance":"li')

    displib.main([str(folder), "--only", "line_?", "--solvers", "fcfs", "--json", str(file)])

    costs = [(each.instance, each.cost) for each in read_records(file).values()]
    assert costs == [("line_1", 123), ("line_2", 7)]


def test_a_file_that_holds_something_else_is_left_alone(folder):
    with pytest.raises(InputError, match="row 1: this is not a benchmark's record"):
        displib.main([str(folder), "--json", str(folder / "line_1.json")])

    assert json.loads((folder / "line_1.json").read_text()) == ONE_TRAIN


def test_a_plan_that_the_outside_checker_refuses_has_no_cost(folder, capsys):
    checker = folder / "strict.py"
    checker.write_text("raise SystemExit('too slow')")

    status = displib.main(
        [str(folder), "--only", "line_1", "--solvers", "fcfs", "--checker", str(checker)]
    )

    out = capsys.readouterr().out
    assert (status, tables_in(out)[0][0]["cost"]) == (1, "failed")
    assert "strict.py refuses the plan: too slow" in out


def test_a_plan_that_fails_our_check_has_no_cost(folder):
    problem = Displib(trains=((DisplibOperation(min_duration=0, successors=()),),), objective=())

    with pytest.raises(RunError, match="the plan has no events for it"):
        checked_cost(problem, folder / "line_1.json", Plan(), None)


def test_a_listed_family_beats_the_names_and_a_bad_cost_names_its_row(folder):
    listing = folder / "best_known.csv"
    listing.write_text("instance,family,best_known\nline_1,fjord,5\n")
    assert [(i.family, i.best) for i in instances_in(folder, "line_?")] == [
        ("fjord", 5),
        ("line", None),
    ]

    listing.write_text("instance,best_known\nline_1,5\nline_2,cheap\n")
    with pytest.raises(InputError, match=r"best_known.csv, row 3"):
        instances_in(folder)


def test_a_runs_memory_is_not_its_parents():
    ballast = b"x" * (200 * MEGABYTE)

    assert isolated(peak_memory) < len(ballast) < peak_memory()


def test_a_process_that_dies_is_a_failed_run():
    with pytest.raises(RunError, match="ended with status 3"):
        isolated(partial(os._exit, 3))
