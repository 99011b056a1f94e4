"""Explaining and checking real live plans, from the folder and the logs."""

from dataclasses import replace

import pytest

from railstitch.console.live.logs import Logs
from railstitch.console.live.reading import Reader
from railstitch.console.live.source import Events
from railstitch.model.changes import CancelTrain, CopyTrain, Event, SetPriority
from railstitch.model.errors import InputError
from railstitch.model.holds import Cause
from railstitch.wire.changes import event_to_wire
from railstitch.wire.live_plan import live_plan_from_wire, live_plan_to_wire
from tests.live.day import Day, alone, closed, late
from tests.railways import clock, corridor, corridor_of, eastbound, minutes, one_loop


def reading_of(day, plan=None, railway=None):
    """Of the plan as the API gives it."""
    plan = live_plan_from_wire(live_plan_to_wire(plan or day.plan))
    logs = {area or "": events for area, events in day.logs.items()}
    return Reader(railway or day.corridor, is_whole=True).read(plan, logs)


def test_a_closure_from_the_log_explains_a_hold_and_a_priority_prices_it():
    day = alone()
    day.tell("T1", closed("west", "09:00", "10:20"))
    plan = day.after(None, SetPriority(train="M1", train_class="coal"))

    reading = reading_of(day)

    (hold,) = reading.briefing.holds
    assert (hold.train, hold.cause, hold.seconds) == ("M1", Cause.CLOSURE, minutes(20))
    assert sum(each.cost for each in reading.briefing.delays) / 100 == plan.cost == 20
    assert reading.faults == []


@pytest.mark.parametrize("silent", [set(), {"Y"}])
def test_retired_cancelled_and_extra_trains_and_silent_areas_are_read(silent):
    day = Day(corridor(eastbound("M1", at="08:10"), eastbound("M2"), eastbound("M3", at="12:00")))
    for area, entry in (("T1", "14:00"), ("Y", "14:22"), ("T2", "14:28")):
        day.tell(area, CopyTrain(train="X1", like="M2", entry=clock(entry)))
        day.tell(area, CancelTrain(train="M3"))
    day.at("10:05").replan()
    day.silent = silent
    day.after("T1", late("M2", 10))

    reading = reading_of(day)

    assert {each.train for each in reading.briefing.delay_by_train} == {"M2", "X1"}
    assert reading.faults == []


def test_a_plan_that_breaks_a_closure_has_a_fault_and_another_corridor_is_refused():
    day = alone()
    day.tell("T1", closed("west", "09:00", "10:20"))
    shares = tuple(replace(each, heard=1) for each in day.plan.areas)

    (fault,) = reading_of(day, replace(day.plan, areas=shares)).faults
    assert (fault.kind, fault.trains) == ("closure", ("M1",))
    with pytest.raises(InputError, match="Give the console the folder that the services have"):
        reading_of(day, railway=corridor_of(one_loop()))


class OneLog:
    """A service's log of closures, named by their request ids, of which it keeps only some."""

    def __init__(self, ids, trimmed=0):
        change = closed("west", "09:00", "10:00")
        events = (
            Event(sequence=n, request_id=id, who="", at=0, change=change, effect=change)
            for n, id in enumerate(ids, 1)
        )
        self.all, self.trimmed, self.sent = [event_to_wire(e, "T1") for e in events], trimmed, 0

    async def events(self, after, *, in_force=False):
        found = self.all[max(after["T1"], 0 if in_force else self.trimmed) :]
        self.sent += len(found)
        return Events(found)


async def test_a_log_is_read_on_but_afresh_once_it_is_replaced_or_trimmed():
    logs = Logs()

    async def ids_in(log):
        found = await logs.read(log, {"T1": len(log.all)})
        return "".join(each.request_id for each in found["T1"])

    assert await ids_in(OneLog("abc")) == "abc"
    assert (await ids_in(longer := OneLog("abcd")), longer.sent) == ("abcd", 2)
    assert await ids_in(OneLog("vwxyz", trimmed=2)) == "vwxyz"
    assert await ids_in(OneLog("vwxyz", trimmed=5)) == "vwxyz"
    assert await ids_in(OneLog("vwxyz!", trimmed=5)) == "vwxyz!"
