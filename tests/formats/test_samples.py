"""Files of released formats. Every later release must open them, so they are never edited."""

import re
import shutil

from railstitch.checks.corridor import check_corridor
from railstitch.formats.area import read_area
from railstitch.formats.corridor import read_chart, read_corridor
from railstitch.formats.plan import read_plan
from railstitch.model.layout import Closure, Direction, Gate, Permission
from railstitch.model.plan import Event
from railstitch.model.trains import Leg, Position, WorkEvent, WorkKind
from railstitch.model.units import MILE
from tests.railways import clock


def test_the_format_1_layout_keeps_its_meaning(samples):
    corridor = read_corridor(samples / "corridor")
    west, yard = corridor.areas.values()

    assert corridor.chart.boundaries["cedar"].areas == ("west", "yard")
    assert corridor.chart.classes["Z"].late_cost == 7550
    assert (west.start, west.separation, yard.separation) == (clock("23:00"), 120, 90)
    assert west.nodes["birch_e"].name == "Birch"
    assert west.nodes["cedar_w"].gate == Gate(boundary="cedar", track="1")
    main = west.tracks["alder_main"]
    assert (main.length, main.speed, main.reverse_speed) == (10 * MILE, 96.56064, 64.37376)
    assert west.tracks["birch_siding"].cost == 1250
    assert [track.may_wait for track in yard.tracks.values()] == [False, True, True]
    assert west.permissions[1] == Permission(
        track="birch_siding", train="007/2", direction=Direction.REVERSE, cost=0
    )
    assert west.closures == (
        Closure(
            track="birch_main",
            start=clock("01:00", 1),
            end=clock("03:00", 1),
            reason="Welding, both rails",
        ),
    )


def test_the_format_1_trains_keep_their_meaning(samples):
    west, yard = read_corridor(samples / "corridor").areas.values()

    assert yard.legs[0] == Leg(
        train="Z1",
        train_class="Z",
        length=MILE,
        direction=Direction.FORWARD,
        origins=frozenset({"gate"}),
        destinations=frozenset({"end1", "end2"}),
        enters_by="cedar",
        entry=clock("00:12", 1),
        min_dwell=1200,
        work=(WorkEvent(kind=WorkKind.CREW_CHANGE, duration=900, tracks=frozenset({"t1", "t2"})),),
    )
    on_line = west.legs[1]
    assert on_line.position == Position(
        track="alder_main", to_go=19 * MILE // 2, behind=("birch_siding",)
    )
    assert (on_line.direction, on_line.entry) == (Direction.REVERSE, west.start)


def test_the_format_1_plan_passes_the_check(samples):
    verdict = check_corridor(read_corridor(samples / "corridor"), read_plan(samples / "plan.json"))

    assert verdict.ok


def test_the_format_1_displib_plan_opens(samples):
    plan = read_plan(samples / "displib_plan.json")

    assert plan.events[1] == Event(time=5, order=1, train=0, operation=1)
    assert plan.crossings[0].time == 5


def test_an_area_and_the_chart_each_open_without_the_other(folder, tmp_path):
    corridor = folder.read()
    shutil.move(folder.path / "yard", tmp_path / "desk")

    assert read_area(tmp_path / "desk") == corridor.areas["yard"]
    assert read_chart(folder.path) == corridor.chart


def test_the_example_in_the_manual_opens(pytestconfig, tmp_path):
    manual = (pytestconfig.rootpath / "docs" / "formats.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"^`(\S+)`\n```\w+\n(.*?)```", manual, re.MULTILINE | re.DOTALL):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)

    legs = read_corridor(tmp_path).areas["T1"].legs

    assert [leg.direction for leg in legs] == [Direction.FORWARD, Direction.REVERSE]
