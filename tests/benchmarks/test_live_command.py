import pytest

from benchmarks.live.__main__ import main
from benchmarks.live.judging import judge
from benchmarks.live.record import Record
from railstitch.formats.corridor import write_corridor
from railstitch.model.live import AreaPlan, LivePlan
from railstitch.wire.stored import packed, whole_plan_to_wire
from tests import railways
from tests.railways import COAL, clock, eastbound, run, two_loops, westbound

pytestmark = pytest.mark.slow

AREA = two_loops(eastbound("Z1"), westbound("C7", COAL))


def published(now, *movements):
    share = AreaPlan(area="T1", movements=movements)
    plan = LivePlan(revision=1, now=clock(now), areas=(share,), crossings=())
    return packed(whole_plan_to_wire(plan))


def test_a_moved_meet_an_unsafe_plan_and_an_ended_train_are_all_counted():
    east = "west main1 middle main2 east"
    clear, held = run(AREA, "Z1", "10:00", east), run(AREA, "Z1", "10:00", east, {"main1": 20})
    waits = run(AREA, "C7", "10:00", "east loop2 middle main1 west", {"loop2": 20})
    goes = run(AREA, "C7", "10:00", "east main2 middle loop1 west")
    plans = [
        published("08:00", clear, goes),
        published("08:00", clear, waits),
        published("09:50", held, goes),
        published("11:40", held),
    ]

    judgement = judge(railways.corridor_of(AREA), Record(plans, {"T1": []}))

    assert (judgement.plans, judgement.failed) == (4, 1)
    assert (judgement.meets, judgement.moved_late, judgement.trains) == (1, 1, 2)
    assert judgement.cost == 20 * 5


def test_a_short_day_is_run_in_all_three_ways(tmp_path, capsys):
    trains = eastbound("Z1", at="08:20"), westbound("C7", COAL, at="08:25")
    write_corridor(railways.corridor(*trains), tmp_path)
    flags = ["--hours", "1", "--speed", "10000", "--trouble", "3", "--desk-seconds", "0.02"]

    assert main(["--corridor", str(tmp_path), *flags]) == 0

    cells = [
        line.split("|")[1].strip() for line in capsys.readouterr().out.splitlines() if "|" in line
    ]
    assert {"all", "area Y", "the NATS server", "live", "desks alone", "only waiting"} <= set(cells)
