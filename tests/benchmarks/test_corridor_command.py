"""The benchmark that holds the methods against each other."""

import json

import pytest

from benchmarks import corridor
from benchmarks.comparison import comparison
from benchmarks.plan_runs import PlanRecord
from benchmarks.records import records_in
from railstitch.model.errors import InputError
from tests.benchmarks.markdown import tables_in

pytestmark = pytest.mark.slow

ONE_LATE_TRAIN = {
    "trains": [[{"min_duration": 7, "successors": [1]}, {"min_duration": 0, "successors": []}]],
    "objective": [{"type": "op_delay", "train": 0, "operation": 1, "coeff": 1}],
}


def record(method, cost, **fields):
    usual = {"input": "a_1", "family": "a", "is_displib": True, "cut_into": None, "seed": 0}
    status = "unknown" if cost is None else "feasible"
    return PlanRecord(method=method, cost=cost, status=status, time_limit=30, **usual | fields)


def tables_of(*records):
    return tables_in("\n\n".join(comparison(records)))


def cells(rows, *headings):
    return [tuple(row[heading] for heading in headings) for row in rows]


@pytest.fixture
def problems(tmp_path):
    (tmp_path / "problems").mkdir()
    for name in ("a_1", "b_1"):
        (tmp_path / "problems" / f"{name}.json").write_text(json.dumps(ONE_LATE_TRAIN))
    return tmp_path / "problems"


def test_one_run_of_central_serves_each_number_of_areas_with_its_seed():
    families, losses = tables_of(
        record("central", 100),
        record("negotiate", 121, cut_into=3, areas=3),
        record("negotiate", 100, cut_into=5, areas=4),
        record("central", 200, seed=1),
        record("negotiate", 200, cut_into=3, areas=3, seed=1),
    )

    assert cells(families, "areas", "geometric mean", "worst") == [
        ("3", "1.100", "1.210"),
        ("5 (made 4)", "1.000", "1.000"),
    ]
    assert cells(losses, "input", "areas", "seeds lost") == [("a_1", "3", "1/2")]


@pytest.mark.parametrize(("negotiate", "central", "shown"), [(None, 100, "-"), (5, 0, "inf")])
def test_a_loss_that_has_no_ratio_is_still_listed(negotiate, central, shown):
    _, losses = tables_of(record("central", central), record("negotiate", negotiate, cut_into=3))

    assert cells(losses, "seeds lost", "worst") == [("1/1", shown)]


def test_a_corridor_shows_all_three_methods():
    _, corridors, to_central = tables_of(
        record("negotiate", 110, is_displib=False),
        record("classic", 220, is_displib=False, seconds=4.0, rounds=17),
        record("central", 100, is_displib=False),
    )

    assert list(corridors[0].values()) == [
        *("a_1", "3/3", "110", "220", "100"),
        *("1.100", "0.500", "4.0", "17"),
    ]
    assert cells(to_central, "central") == [("100",)]


def test_runs_go_seed_by_seed_and_none_is_repeated(problems, tmp_path, monkeypatch, capsys):
    made = []

    def measure(run, source, checker):
        made.append((run.seed, run.input, run.method, run.cut_into))
        return record(run.method, 1, input=run.input, cut_into=run.cut_into, seed=run.seed)

    monkeypatch.setattr(corridor, "measure", measure)
    file = ["--json", str(tmp_path / "runs.jsonl")]
    line = [str(problems), "--only", "a*", "--areas", "3", "5", "--time-limit", "30", *file]

    corridor.main([*line, "--seeds", "0"])
    capsys.readouterr()
    corridor.main([*line, "--seeds", "0", "1", "2"])
    printed = capsys.readouterr().out
    corridor.main([*file, "--tables-only"])

    ways = [("negotiate", 3), ("negotiate", 5), ("central", None)]
    assert made == [(seed, "a_1", *way) for seed in range(3) for way in ways]
    assert capsys.readouterr().out == printed


def test_a_plan_that_the_outside_checker_refuses_has_no_cost(problems, tmp_path):
    checker, runs = tmp_path / "checker.py", tmp_path / "runs.jsonl"
    checker.write_text("import sys; sys.exit('too late' if 'b_1' in sys.argv[1] else 0)")
    flags = ["--methods", "central", "--time-limit", "0.2", "--checker", str(checker)]

    status = corridor.main([str(problems), *flags, "--json", str(runs)])

    assert status == 1
    assert [(each.cost, each.fault) for each in records_in(runs, PlanRecord)] == [
        (7, None),
        (None, "checker.py refuses the plan: too late"),
    ]


def test_an_unknown_input_is_refused_before_any_run():
    with pytest.raises(InputError, match="one-terminal-16: there is no such file, folder or scen"):
        corridor.main(["one-terminal-15", "one-terminal-16"])
