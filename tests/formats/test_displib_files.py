import gzip
import json
import subprocess
import sys

import pytest

from railstitch.formats import documents, limits
from railstitch.formats.displib import (
    displib_json,
    parse_displib,
    read_displib,
    read_solution,
    write_solution,
)
from railstitch.model.displib import ResourceUse
from railstitch.model.errors import InputError


def problem(middle=None, term=None):
    """One train: entry, an operation on resource `r`, exit."""
    operations = [
        {"min_duration": 0, "successors": [1], "start_ub": 0},
        {"min_duration": 5, "successors": [2], "resources": [{"resource": "r"}], **(middle or {})},
        {"min_duration": 0, "successors": []},
    ]
    delay = {"type": "op_delay", "train": 0, "operation": 2, "coeff": 1, **(term or {})}
    return {"trains": [operations], "objective": [delay]}


def test_what_displib_allows_is_kept():
    twice = [{"resource": "r"}, {"resource": "r", "release_time": 9}]

    read = parse_displib(problem({"resources": twice}, {"threshold": -7}), "p.json")

    assert read.trains[0][1].resources == (ResourceUse("r", 0), ResourceUse("r", 9))
    assert read.trains[0][0].start_ub == 0
    assert read.objective[0].threshold == -7
    assert parse_displib(displib_json(read), "p.json") == read


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (problem({"min_duration": -1}), 'train 0, operation 1: "min_duration" must be at least 0'),
        (problem({"min_duration": 1.5}), "operation 1: .* whole number, not 1.5"),
        (problem({"start_lb": True}), "operation 1: .* whole number, not true"),
        (problem({"start_lb": 10**30}), "operation 1: .* at most"),
        (problem({"successors": [1]}), "operation 1: .* later operations"),
        (problem({"successors": [3]}), "operation 1: .* later operations"),
        (problem({"successors": []}), "operation 1: .* only the last operation"),
        (problem({"resourses": []}), 'operation 1: .* Did you mean "resources"'),
        (problem({"resources": ["r"]}), "operation 1: expected an object"),
        (problem(term={"operation": 3}), "objective term 0: train 0 has no operation 3"),
        (problem(term={"train": 1}), "objective term 0: there is no train 1"),
        (problem(term={"coeff": -1}), "objective term 0: .* at least 0"),
        (problem(term={"type": "delay"}), 'objective term 0: "type" must be "op_delay"'),
        ({"trains": [[]], "objective": []}, "train 0: .* one or more operations"),
        ({"events": []}, "not a DISPLIB problem"),
    ],
)
def test_a_broken_problem_names_the_place(tmp_path, data, message):
    (tmp_path / "p.json").write_text(json.dumps(data))

    with pytest.raises(InputError, match=f"p.json: .*{message}"):
        read_displib(tmp_path / "p.json")


def test_a_second_entry_is_refused():
    data = problem()
    data["trains"][0][0]["successors"] = [2]

    with pytest.raises(InputError, match="operation 1: no operation leads to it"):
        parse_displib(data, "p.json")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(json.dumps(problem()).encode())[:-9], "damaged or cut short"),
        (b'{"trains":\n[}', "row 2: this is not valid JSON"),
        (b"[" * 100_000, "nested too deeply"),
        (gzip.compress(b" " * 3 * limits.MEGABYTE), "limit of 2 MB"),
    ],
    ids=["cut short", "not JSON", "deep", "huge when unpacked"],
)
def test_a_damaged_file_is_refused(tmp_path, monkeypatch, content, message):
    monkeypatch.setattr(documents, "LARGEST_FILE", 2 * limits.MEGABYTE)
    (tmp_path / "p.json.gz").write_bytes(content)

    with pytest.raises(InputError, match=message):
        read_displib(tmp_path / "p.json.gz")


def test_a_solution_keeps_the_order_of_its_file(tmp_path):
    events = [{"time": t, "train": train, "operation": 0} for t, train in [(5, 2), (5, 1), (3, 0)]]
    (tmp_path / "s.json").write_text(json.dumps({"events": events}))

    plan, claimed = read_solution(tmp_path / "s.json")

    assert [(event.order, event.train) for event in plan.events] == [(0, 2), (1, 1), (2, 0)]
    assert claimed is None


@pytest.mark.parametrize("name", ["smi_headway_0", "wab_small_1"])
def test_a_published_problem_and_solution_survive_being_rewritten(shared, tmp_path, name):
    data = shared / "data" / "displib"
    rewritten = displib_json(read_displib(data / f"{name}.json.gz"))
    (tmp_path / "p.json").write_text(json.dumps(rewritten))
    plan, cost = read_solution(data / "solutions" / f"{name}.json.gz")
    write_solution(plan, cost, tmp_path / "s.json")

    checker = [sys.executable, shared / "tools" / "check_displib.py", "p.json", "s.json"]
    assert int(subprocess.check_output(checker, cwd=tmp_path)) == cost
