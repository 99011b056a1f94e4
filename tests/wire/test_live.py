"""The live system's messages. The samples are records of format 1, which must stay readable."""

import math
from dataclasses import replace
from pathlib import Path

import pytest

from railstitch.model import changes
from railstitch.model.errors import InputError
from railstitch.model.layout import Closure, SlowOrder
from railstitch.model.live import AreaPlan, Excuse, LivePlan
from railstitch.model.outline import LegOutline
from railstitch.model.plan import Crossing, Movement, Passage
from railstitch.model.timetable import Call
from railstitch.model.timetable import Path as Way
from railstitch.model.trains import Position
from railstitch.v1 import change_pb2, leg_pb2, stored_pb2
from railstitch.wire import stored
from railstitch.wire.changes import change_from_wire, change_to_wire, event_from_wire
from railstitch.wire.live_plan import live_plan_from_wire, live_plan_to_wire
from tests.railways import START, eastbound, work

SAMPLES = Path(__file__).parents[1] / "released" / "live1"

LEG = eastbound(
    "Z1",
    length=1_609_344,
    max_speed=80.5,
    speed_factor=0.75,
    braking=20,
    starting=40,
    hazmat=True,
    tons_per_brake=101.5,
    position=Position(track="main", to_go=1001, behind=("west",)),
    enters_by="in",
    leaves_by="out",
    projected_exit=START + 1,
    want=START + 2,
    min_dwell=60,
    work=(work(),),
    crew_limit=START + 3,
    calls=(
        Call(at="B", tracks=frozenset("ab"), arrival=1, departure=2, stop=0, change_cost=1999),
        Call(at="E", tracks=frozenset("c"), reverses=True, platform="c"),
    ),
    paths=(Way(tracks=("a", "c", "c"), cost=7),),
    starts_on="a",
    ends_on="c",
)
CHANGES = [
    changes.PositionReport(train="Z1", track="main", time=START),
    changes.DelayReport(train="Z1", seconds=60),
    changes.HoldTrain(train="Z1", until=START, track="main", since=5),
    changes.HoldTrain(train="Z1", until=START),
    changes.AddTrain(leg=LEG),
    changes.AddTrain(leg=eastbound("Z2")),
    changes.CopyTrain(train="Z2", like="Z1", entry=START, train_class="coal"),
    changes.CancelTrain(train="Zürich 1"),
    Closure(track="main", start=1, end=2, reason="rail"),
    SlowOrder(track="main", speed=12.5, start=1, end=2),
    changes.LockTrack(train="Z1", track="loop"),
    changes.LockMeet(train="Z1", other="C7"),
    changes.Lift(request_id=""),
    changes.SetPriority(train="Z1", train_class="coal"),
    changes.PinCrossing(train="Z1", boundary="b", time=START, track="1"),
]
EVENTS = [
    changes.Event(sequence=n, request_id=f"r{n}", who="Ann", at=START, change=c, effect=c)
    for n, c in enumerate(CHANGES, 1)
]
OVERTAKEN = replace(EVENTS[0], effect=None)


def share(area, train):
    passages = tuple(Passage(track=f"t{n}", enter=n, arrive=n + 1, leave=n + 1) for n in range(99))
    outline = LegOutline(
        train=train, enters_by=None, leaves_by="b", entry=1, least_time=2, earliest_exit=3
    )
    return AreaPlan(
        area=area,
        revision=6,
        heard=4,
        movements=(Movement(train=train, area=area, passages=passages),),
        costs={train: 1.25},
        excuses=(Excuse(train, "t1"),),
        notices=("late",),
        is_silent=True,
        legs=(replace(outline, paces={"1": 60}),),
    )


PLAN = LivePlan(
    revision=7,
    now=START,
    areas=(share("T1", "Z1"), share("T2", "C7")),
    crossings=(Crossing(train="C7", boundary="b", track="1", time=9, from_area="T2", to_area="Y"),),
    heard=2,
    notices=("T1 is silent",),
    changed={"Z1": 5, "C7": 6},
    set_aside=frozenset({("T1", "r1"), ("T2", "r2")}),
    retired=frozenset({"M1"}),
    retired_cost=3.5,
)


def sample(name, kind):
    return stored.unpacked(kind, (SAMPLES / name).read_bytes())


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: type(change).__name__)
def test_a_change_comes_back_as_it_went(change):
    assert change_from_wire(change_to_wire(change)) == change


def test_a_leg_is_in_metres_and_cost_units():
    leg = change_to_wire(changes.AddTrain(leg=LEG)).add.leg

    assert (leg.length, leg.position.to_go, leg.calls[0].change_cost) == (1609.344, 1.001, 19.99)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "change: it is empty"),
        ({"add": {}}, "change.add.leg: it is missing"),
        ({"add": {"leg": {}}}, "change.add.leg.direction: it is 0. Use DIRECTION_FORWARD"),
        ({"add": {"leg": leg_pb2.Leg(work=[{}], length=math.inf)}}, "change.add.leg.work[0].kind"),
        ({"add": {"leg": {"origins": ["a" * 400] * 400}}}, "bytes"),
        ({"slow_order": {"speed": math.nan}}, "change.slow_order.speed: nan is out of range"),
        ({"position": {"time": START * 1000}}, "whole seconds"),
        ({"closure": {"reason": "\x1b[2J"}}, "change.closure.reason: give at most 500 printable"),
    ],
)
def test_a_malformed_change_is_refused_by_its_field(fields, words):
    with pytest.raises(InputError) as raised:
        change_from_wire(change_pb2.Change(**fields))

    assert words in str(raised.value)


def test_the_public_plan_lacks_only_the_legs():
    without_legs = replace(PLAN, areas=tuple(replace(each, legs=()) for each in PLAN.areas))

    assert live_plan_from_wire(live_plan_to_wire(PLAN)) == without_legs
    assert live_plan_to_wire(PLAN).cost == 2.5


def test_a_stored_plan_is_whole_and_compressed():
    message = stored.whole_plan_to_wire(PLAN)
    data = stored.packed(message)

    assert stored.whole_plan_from_wire(stored.unpacked(stored_pb2.StoredPlan, data)) == PLAN
    assert len(data) < message.ByteSize() / 2


def test_an_area_is_handed_nothing_of_the_others():
    handout = stored.handout_to_wire(PLAN, PLAN.areas[0])

    assert stored.share_in(handout) == PLAN.areas[0]
    assert (handout.plan.set_aside, handout.plan.changed) == (["r1"], {"Z1": 5})
    assert b"C7" not in handout.SerializeToString()


def test_records_of_format_1_are_still_read():
    snapshot = sample("snapshot.bin", stored_pb2.StoredSnapshot)

    assert event_from_wire(sample("event.bin", change_pb2.LiveEvent)) == OVERTAKEN
    assert stored.whole_plan_from_wire(sample("plan.bin", stored_pb2.StoredPlan)) == PLAN
    assert (snapshot.heard, list(map(event_from_wire, snapshot.recent))) == (len(EVENTS), EVENTS)
    assert list(map(event_from_wire, snapshot.in_force)) == EVENTS[:2]
    assert stored.share_in(snapshot.handout) == PLAN.areas[0]
    assert change_from_wire(snapshot.publications[0].changes[0].change) == CHANGES[1]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (stored_pb2.StoredRecord(format=stored.FORMAT + 1).SerializeToString(), "a later one"),
        (stored_pb2.StoredRecord(format=1, is_compressed=True).SerializeToString(), "damaged"),
        (b"\xff", "damaged"),
    ],
)
def test_a_record_that_cannot_be_read_is_not_guessed_at(data, words):
    with pytest.raises(stored.UnreadableRecordError, match=words):
        stored.unpacked(change_pb2.LiveEvent, data)
