"""A corridor in which T2's desk keeps its own planner, reached over real gRPC.

Z1 and C7 set out from opposite ends at 10:00, and Z1 changes crew in the terminal.
"""

import asyncio
import json
import subprocess
import sys
import threading
from contextlib import ExitStack

import grpc
import pytest

from railstitch.area.classic.alone import plan_outside
from railstitch.area.classic.outside import OutsideSource
from railstitch.area.endpoint import Endpoint
from railstitch.area.railway.source import RailwaySource
from railstitch.checks.corridor import check_corridor
from railstitch.cli.outside import read_planners
from railstitch.engine.warmup import warm_up
from railstitch.examples.planner import ExamplePlanner, start
from railstitch.formats.corridor import write_corridor
from railstitch.model.classic import PlannerError
from railstitch.model.errors import InputError
from railstitch.model.outcome import Method, Options, Status
from railstitch.orchestrator.planning import plan_corridor
from railstitch.runtime.errors import AreaUnreachableError
from railstitch.runtime.planner import RemotePlanner
from railstitch.v1.planner_pb2 import FIRMNESS_AGREED, FIRMNESS_PROJECTED, PlanMovementsResponse
from tests import railways
from tests.commands import railstitch
from tests.railways import COAL, INTERMODAL, eastbound, westbound, work

pytestmark = pytest.mark.slow

CORRIDOR = railways.corridor(
    eastbound("Z1", INTERMODAL), westbound("C7", COAL), in_terminal={"Z1": {"work": (work(),)}}
)
T2 = CORRIDOR.areas["T2"]


class Altered(ExamplePlanner):
    """The example, with `change(request, context)` before it and `spoil(response)` after."""

    def __init__(self, area=T2, change=None, spoil=None):
        super().__init__(area)
        self.change, self.spoil = change, spoil

    def PlanMovements(self, request, context):
        instead = self.change and self.change(request, context)
        response = instead or super().PlanMovements(request, context)
        if self.spoil:
            self.spoil(response)
        return response


@pytest.fixture
def serve():
    warm_up()
    with ExitStack() as stack:

        def serve(planner):
            server, address = start(planner, "127.0.0.1:0")
            stack.callback(server.stop, None)
            return address

        yield serve


def plan_with(address, corridor=CORRIDOR, **options):
    sources = {id: RailwaySource(area) for id, area in corridor.areas.items()}
    sources["T2"] = OutsideSource(corridor.areas["T2"], RemotePlanner(address))
    areas = {id: Endpoint(source) for id, source in sources.items()}
    options = Options(**{"time_limit": 120, **options})
    return asyncio.run(
        plan_corridor(corridor.chart, lambda id, q: areas[id].answer(q), options, lambda _: None)
    )


def z1(trains):
    return next(each for each in trains if each.train == "Z1")


def test_the_example_and_the_command_plan_a_mixed_corridor(tmp_path):
    folder, out = tmp_path / "corridor", tmp_path / "out"
    write_corridor(CORRIDOR, folder)
    command = [sys.executable, "-m", "railstitch.examples.planner", folder / "T2"]
    command += ["--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as example:
        try:
            flag = example.stdout.readline().split()[-2:]
            done = railstitch("plan", folder, "--out", out, "--time-limit", 120, *flag)
        finally:
            example.terminate()

    # C7 waits a minute in the terminal, until the lead is free behind Z1.
    summary = json.loads((out / "summary.json").read_text())
    assert (done.returncode, summary["method"], summary["objective"]) == (0, "classic", 1)
    assert "A desk keeps its own planner, so the method is classic." in done.stdout


def test_a_planner_that_will_not_keep_an_agreed_time_has_its_train_stitched_again(serve):
    broken = []

    def delay_z1_once(request, _):
        times = z1(request.trains)
        if times.firmness == FIRMNESS_AGREED and not broken:
            times.entry += railways.minutes(7)
            times.firmness = FIRMNESS_PROJECTED
            broken.append(times.entry)

    outcome = plan_with(serve(Altered(change=delay_z1_once)))

    verdict = check_corridor(CORRIDOR, outcome.plan)
    assert broken
    assert (verdict.faults, verdict.cost) == ((), outcome.objective)


def test_a_planner_that_fails_once_all_is_stitched_does_not_cost_the_plan(serve):
    calls = []
    plan_with(serve(Altered(change=lambda request, _: calls.append(request))))

    def fail_at_the_last_call(*_):
        calls.pop()
        if not calls:
            raise RuntimeError("out of order")

    outcome = plan_with(serve(Altered(change=fail_at_the_last_call)))

    verdict = check_corridor(CORRIDOR, outcome.plan)
    assert (verdict.faults, verdict.cost) == ((), outcome.objective)
    assert any("left as it was: area T2" in line.text for line in outcome.briefing.log)


def test_central_is_refused_with_the_reason(serve):
    with pytest.raises(InputError, match="T2 too, where the desk keeps its own planner"):
        plan_with(serve(Altered()), method=Method.CENTRAL)


def test_a_planner_that_finds_no_plan_proves_nothing(serve):
    outcome = plan_with(serve(Altered(change=lambda *_: PlanMovementsResponse(no_plan=True))))

    assert (outcome.status, [each.areas for each in outcome.obstacles]) == (
        Status.UNKNOWN,
        [("T2",)],
    )


def loses_a_train(response):
    del response.movements[0]


def runs_too_fast(response):
    z1(response.movements).passages[-1].arrive -= 60


def invents_work(response):
    z1(response.movements).passages[1].work.add()


def comes_too_soon(request, _):
    z1(request.trains).entry -= 60


def crashes(_, context):
    context.abort(grpc.StatusCode.INTERNAL, "out of memory")


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"spoil": loses_a_train}, "fails the check:\n  Train Z1 in T2: the plan has no movement"),
        ({"spoil": runs_too_fast}, "fails the check:\n  Train Z1 on track east"),
        ({"spoil": invents_work}, "a work event of no known kind"),
        ({"change": comes_too_soon}, "Train Z1 enters at .*10:27.*, but may not before .*10:28"),
        ({"change": crashes}, "failed with INTERNAL: 'out of memory'"),
    ],
)
def test_a_wrong_planner_ends_the_run_with_the_area_and_the_cause(serve, fault, words):
    address = serve(Altered(**fault))

    with pytest.raises(AreaUnreachableError, match=words) as error:
        plan_with(address)

    assert str(error.value).startswith(f"area T2 cannot be planned, as its planner at {address}")


def test_a_stop_with_the_tail_still_in_the_terminal_is_refused(serve):
    # The train is 11 km long, so its tail is outside while its head is at the end of `west`.
    def stops_at_once(response):
        first, *others = z1(response.movements).passages
        first.leave += 60
        for each in others:
            each.enter, each.arrive, each.leave = each.enter + 60, each.arrive + 60, each.leave + 60

    west = railways.one_loop(eastbound("Z1", length=railways.km(11), leaves_by="X"), id="T1")
    east = railways.one_loop(eastbound("Z1", length=railways.km(11), enters_by="X"), id="T2")
    corridor = railways.corridor_of(
        railways.with_gate(west, "E", "X"),
        railways.with_gate(east, "W", "X"),
        boundaries=[("X", "T1", "T2")],
    )

    with pytest.raises(AreaUnreachableError, match="keeps its tail outside for too long"):
        plan_with(serve(Altered(corridor.areas["T2"], spoil=stops_at_once)), corridor)


def test_a_silent_planner_is_given_up_on(serve):
    over = threading.Event()
    address = serve(Altered(change=lambda *_: over.wait() and PlanMovementsResponse()))

    try:
        with pytest.raises(PlannerError, match=r"did not answer within 0\.2 s"):
            RemotePlanner(address).plan("T2", "", [], seconds=0.1, patience=0.2, stop=over)
    finally:
        over.set()


def test_a_planner_that_has_gone_is_named():
    server, address = start(Altered(), "127.0.0.1:0")
    server.stop(None).wait()

    with pytest.raises(AreaUnreachableError, match=f"area T2 .* at {address} cannot be reached"):
        plan_with(address)


def test_the_desks_own_planner_also_plans_the_territory_alone(serve):
    asked = []
    address = serve(Altered(change=lambda request, _: asked.append(z1(request.trains).entry)))
    source = OutsideSource(T2, RemotePlanner(address))

    outcome = plan_outside(source, Options(), lambda _: None, threading.Event())

    assert asked == [railways.clock("10:28")]
    assert (outcome.status, len(outcome.plan.movements)) == (Status.FEASIBLE, 2)


@pytest.mark.parametrize(
    ("values", "others", "words"),
    [
        (["Y=127.0.0.1:7500"], {}, "names no territory.*one of T1, T2"),
        (["127.0.0.1:7500"], {}, "Write AREA=HOST:PORT"),
        (["T2=127.0.0.1"], {}, "not a host and a port on loopback"),
        (["T2=planner.invalid:7500"], {}, "not a host and a port on loopback"),
        (["T2=127.0.0.1:7500"] * 2, {}, "T2 is given twice"),
        (["T2=127.0.0.1:7500"], {"server": "127.0.0.1:7400"}, "serve territory"),
        (["T2=127.0.0.1:7500"], {"method": Method.CENTRAL}, "Use the method classic"),
    ],
)
def test_a_bad_flag_is_refused_before_anything_is_called(values, others, words):
    with pytest.raises(InputError, match=words):
        read_planners(values, CORRIDOR, **{"method": Method.NEGOTIATE, "server": None, **others})
