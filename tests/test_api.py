"""The Python API, used as docs/python.md describes it."""

import json
import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
import threading
from dataclasses import FrozenInstanceError
from pathlib import Path

import pytest

import railstitch
from railstitch import api, examples
from railstitch.checks.corridor import check_corridor
from railstitch.formats.corridor import write_corridor
from railstitch.formats.plan import read_plan
from railstitch.model.plan import Plan
from tests.railways import COAL, INTERMODAL, corridor, eastbound, westbound

MANUAL = Path(__file__).resolve().parents[1] / "docs" / "python.md"
AN_HOUR = 3600


def train(*tracks, standing=False):
    """Ready at 0, and 5 s on each track."""
    steps = [{"min_duration": 5, "resources": [{"resource": track}]} for track in tracks]
    steps = steps if standing else [{"min_duration": 0}, *steps]
    steps[0]["start_ub"] = 0
    steps = [step | {"successors": [index + 1]} for index, step in enumerate(steps)]
    return [*steps, {"min_duration": 0, "successors": []}]


def displib(folder, *trains):
    """Each second until its exit costs train 0 one, train 1 two, and so on."""
    objective = [
        {"type": "op_delay", "train": index, "operation": len(steps) - 1, "coeff": index + 1}
        for index, steps in enumerate(trains)
    ]
    path = folder / "problem.json"
    path.write_text(json.dumps({"trains": trains, "objective": objective}))
    return railstitch.read_problem(path)


def solution_file(folder, *events):
    listed = [dict(zip(("time", "train", "operation"), each, strict=True)) for each in events]
    path = folder / "start.json"
    path.write_text(json.dumps({"events": listed}))
    return path


@pytest.fixture
def opposing(tmp_path):
    """One waits for the other: 2 * 10 + 20 if train 1 goes first, or else 10 + 2 * 20."""
    return displib(tmp_path, train("a", "b"), train("b", "a"))


@pytest.fixture
def nose_to_nose(tmp_path):
    return displib(tmp_path, train("a", "b", standing=True), train("b", "a", standing=True))


@pytest.fixture
def meeting(tmp_path):
    write_corridor(corridor(eastbound("Z1", INTERMODAL), westbound("C7", COAL)), tmp_path / "meet")
    return railstitch.read_problem(str(tmp_path / "meet"))


@pytest.fixture(scope="module")
def demo():
    return railstitch.read_problem(examples.DEMO)


def test_the_manuals_example_plans_the_demo(demo, tmp_path, monkeypatch, capsys):
    (example,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    shutil.copytree(examples.DEMO, tmp_path / "corridor")
    monkeypatch.chdir(tmp_path)
    names = {}

    exec(example, names)

    verdict = check_corridor(demo, read_plan(tmp_path / "plan.json"))
    assert verdict.ok
    assert verdict.cost == names["best"].cost <= names["first"].cost
    assert capsys.readouterr().out.endswith(f"feasible {verdict.cost}\n")


def test_importing_the_package_loads_nothing_more():
    script = "import sys, railstitch; print([m for m in sys.modules if 'railstitch' in m])"

    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)

    assert ran.stdout == "['railstitch']\n"


def test_the_package_has_its_public_names_and_not_the_api_modules_others():
    for name in railstitch.__all__:
        assert getattr(railstitch, name) is getattr(api, name)
        assert name in dir(railstitch)
    assert not hasattr(railstitch, "warm_up")


def test_the_dearer_train_goes_first_and_exact_proves_it(opposing):
    solution = railstitch.solve(opposing, time_limit=60, exact=True)

    assert (solution.status, solution.cost, solution.bound) == ("optimal", 40, 40)
    assert 0 <= solution.first_plan_seconds <= solution.seconds
    assert [(e.train, e.time) for e in solution.plan.events if e.operation == 3] == [
        (1, 10),
        (0, 20),
    ]
    with pytest.raises(FrozenInstanceError):
        solution.cost = 0


def test_a_displib_solution_is_written_in_displibs_form(opposing, tmp_path):
    railstitch.solve(opposing, moves=500).write(str(tmp_path / "solution.json"))

    written = json.loads((tmp_path / "solution.json").read_text())
    assert (written["objective_value"], len(written["events"])) == (40, 8)


def test_trains_nose_to_nose_have_no_plan_to_write_or_start_from(nose_to_nose, tmp_path):
    solution = railstitch.solve(nose_to_nose, time_limit=60)

    assert (solution.status, solution.cost, solution.plan) == ("infeasible", None, None)
    assert "trains 0 and 1" in solution.obstacles[0]
    with pytest.raises(ValueError, match="no plan to write"):
        solution.write(tmp_path / "solution.json")
    with pytest.raises(ValueError, match="start_from has no plan"):
        railstitch.solve(nose_to_nose, start_from=solution)


async def test_a_corridor_is_planned_inside_a_running_event_loop(meeting):
    heard = []

    solution = railstitch.solve(meeting, moves=500, on_better=lambda cost, _: heard.append(cost))

    assert len(solution.plan.crossings) == 4
    assert solution.cost == check_corridor(meeting, solution.plan).cost == heard[-1]


def test_one_seed_and_move_budget_repeat_the_plan(demo):
    one, other = (railstitch.solve(demo, time_limit=AN_HOUR, seed=3, moves=200) for _ in range(2))

    assert one.plan == other.plan


def test_a_warm_start_begins_at_the_earlier_cost(demo):
    earlier = railstitch.solve(demo, time_limit=AN_HOUR, moves=400)

    kept = pickle.loads(pickle.dumps(earlier))
    warm = railstitch.solve(demo, time_limit=AN_HOUR, moves=0, start_from=kept)

    assert warm.cost == earlier.cost < railstitch.solve(demo, time_limit=AN_HOUR, moves=0).cost


@pytest.mark.parametrize(("first", "cost"), [(0, 50), (1, 40)])
def test_a_solution_file_sets_who_goes_first(opposing, tmp_path, first, cost):
    second = 1 - first
    path = solution_file(
        tmp_path,
        *[(0, second, 0), (0, first, 0), (0, first, 1), (5, first, 2), (10, first, 3)],
        *[(10, second, 1), (15, second, 2), (20, second, 3)],
    )

    assert railstitch.solve(opposing, moves=0, start_from=path).cost == cost


def test_a_start_that_does_not_fit_is_refused(opposing, meeting, tmp_path):
    swap = solution_file(
        tmp_path,
        *[(0, 0, 0), (0, 1, 0), (0, 0, 1), (0, 1, 1), (5, 0, 2), (5, 1, 2), (10, 0, 3), (10, 1, 3)],
    )

    with pytest.raises(railstitch.InputError, match=r"start.json: this is no plan.*still holds"):
        railstitch.solve(opposing, start_from=swap)
    with pytest.raises(ValueError, match="a corridor cannot start from a file"):
        railstitch.solve(meeting, start_from=swap)
    with pytest.raises(ValueError, match="another problem"):
        railstitch.solve(meeting, start_from=railstitch.solve(opposing, moves=0))


def test_a_stop_ends_the_run_with_the_plan_so_far(demo):
    stop = threading.Event()

    solution = railstitch.solve(
        demo, time_limit=AN_HOUR, stop=stop, on_better=lambda *_: stop.set()
    )

    assert solution.status == "feasible"


def test_a_stop_before_the_run_gives_no_plan_but_the_one_to_start_from(opposing):
    earlier = railstitch.solve(opposing, moves=0)
    stop = threading.Event()
    stop.set()

    assert railstitch.solve(opposing, stop=stop).status == "unknown"
    assert railstitch.solve(opposing, stop=stop, start_from=earlier).cost == earlier.cost


def test_the_callers_stop_is_left_unset(opposing):
    stop = threading.Event()

    railstitch.solve(opposing, moves=0, stop=stop)

    assert not stop.is_set()


def test_an_error_in_on_better_ends_the_run(demo):
    with pytest.raises(ZeroDivisionError):
        railstitch.solve(demo, time_limit=AN_HOUR, exact=True, on_better=lambda *_: 1 / 0)


def test_ctrl_c_leaves_no_thread_running(demo):
    before, once = threading.active_count(), threading.Lock()

    def interrupt(*_):
        if once.acquire(blocking=False):
            os.kill(os.getpid(), signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            railstitch.solve(demo, time_limit=AN_HOUR, on_better=interrupt)
    finally:
        signal.signal(signal.SIGINT, handler)

    assert threading.active_count() <= before


def test_a_plan_that_fails_the_check_is_not_given_out(opposing, monkeypatch):
    monkeypatch.setattr(api.posing, "to_plan", lambda _: Plan())

    with pytest.raises(RuntimeError, match="no events"):
        railstitch.solve(opposing, moves=0)


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"problem": "problem.json"}, TypeError),
        ({"time_limit": "10"}, TypeError),
        ({"time_limit": 0}, ValueError),
        ({"time_limit": float("nan")}, ValueError),
        ({"time_limit": float("inf")}, ValueError),
        ({"seed": 1.5}, TypeError),
        ({"seed": -1}, ValueError),
        ({"exact": "no"}, TypeError),
        ({"moves": -1}, ValueError),
        ({"moves": 10, "exact": True}, ValueError),
        ({"workers": 0}, ValueError),
        ({"workers": True}, TypeError),
        ({"start_from": 7}, TypeError),
        ({"on_better": []}, TypeError),
        ({"stop": True}, TypeError),
    ],
)
def test_a_bad_argument_is_refused_by_name(opposing, arguments, error):
    with pytest.raises(error, match=next(iter(arguments))):
        railstitch.solve(**{"problem": opposing} | arguments)


def test_a_path_that_is_no_problem_is_named(meeting, tmp_path):
    with pytest.raises(railstitch.InputError, match=r"absent.json: there is no such file"):
        railstitch.read_problem(tmp_path / "absent.json")
    with pytest.raises(railstitch.InputError, match="Give the corridor's folder"):
        railstitch.read_problem(tmp_path / "meet" / "corridor.toml")
