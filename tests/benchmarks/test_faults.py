"""The benchmark of faults: its audit must notice each kind of breach."""

import asyncio
from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.faults import audit, clients
from benchmarks.faults.__main__ import main
from benchmarks.faults.striking import Kind, schedule
from benchmarks.relay import LOOPBACK, delaying
from railstitch.area.live.judging import as_known, faults_in
from railstitch.formats.corridor import write_corridor
from railstitch.model.changes import DelayReport
from railstitch.model.layout import Closure
from railstitch.v1.change_pb2 import LiveEvent
from railstitch.wire.changes import event_to_wire
from railstitch.wire.live_plan import live_plan_to_wire
from tests import railways
from tests.live.day import Day
from tests.railways import COAL, INTERMODAL, clock, eastbound, westbound

pytestmark = pytest.mark.slow


def corridor():
    return railways.corridor(eastbound("Z1", INTERMODAL), westbound("C7", COAL, at="13:00"))


def test_a_run_with_real_processes(tmp_path, capsys):
    write_corridor(corridor(), tmp_path)

    status = main([str(tmp_path), "--faults", "1", "--kinds", "nats", "--limit", "600"])

    printed = capsys.readouterr().out
    assert status == 0, printed
    assert "| kill NATS |     1 |" in printed


def test_the_seed_fixes_the_faults_and_the_kinds_take_turns():
    first, again, other = (schedule(corridor(), seed, 60, list(Kind)) for seed in (1, 1, 2))

    assert first == again != other
    assert Counter(fault.kind for fault in first) == dict.fromkeys(Kind, 10)


async def test_a_cut_line_holds_everything_back_until_it_is_mended():
    heard, is_open = asyncio.Queue(), asyncio.Event()

    async def listen(reader, writer):
        heard.put_nowait(await reader.read())
        writer.close()

    server = await asyncio.start_server(listen, LOOPBACK, 0)
    async with server, delaying(server.sockets[0].getsockname()[1], 0, is_open) as port:
        _, writer = await asyncio.open_connection(LOOPBACK, port)
        writer.write(b"late")
        writer.close()
        await asyncio.sleep(0.05)
        assert heard.empty()

        is_open.set()

        assert await asyncio.wait_for(heard.get(), 60) == b"late"


def event(sequence, request_id):
    return LiveEvent(area="T1", sequence=sequence, request_id=request_id)


@pytest.mark.parametrize(
    ("stored", "words"),
    [
        (["a", "b"], None),
        (["a"], "b was acknowledged, and is lost"),
        (["a", "b", "a"], "a is stored 2 times"),
        (["a", "b", "c"], "c is stored, but was refused"),
    ],
)
def test_the_log_is_held_against_what_clients_were_told(stored, words):
    told = clients.Testimony(
        acknowledged=[event(1, "a"), event(2, "b")],
        refused={("T1", "c"): "no"},
        sent={("T1", each) for each in "abc"},
    )
    logs = {"T1": [event(*each) for each in enumerate(stored, 1)]}

    found = list(audit.event_breaches(told, logs))

    assert [words in each for each in found] == ([True] if words else [])


def test_an_event_that_is_in_force_twice_is_a_breach():
    logs = {"T1": [event(1, "a")]}

    assert not list(audit.in_force_breaches(logs["T1"], logs))
    assert list(audit.in_force_breaches(logs["T1"] * 2, logs))


def with_share(plan, area, **fields):
    shares = (replace(each, **fields) if each.area == area else each for each in plan.areas)
    return replace(plan, areas=tuple(shares))


@pytest.mark.parametrize("silent", [set(), {"T2"}])
def test_a_plan_is_checked_against_the_events_and_at_the_boundaries(silent):
    day = Day(corridor())
    day.silent = silent
    plan = day.after("T1", DelayReport(train="Z1", seconds=600))
    track = plan.share("T1").movements[0].passages[-1].track
    day.tell("T1", Closure(track=track, start=clock("10:00"), end=clock("16:00")))
    moved = tuple(replace(each, time=each.time + 1) for each in plan.crossings)

    def faults(plan):
        return list(map(str, faults_in(plan, as_known(day.corridor, day.logs, plan))))

    assert faults(plan) == []
    assert "closed" in faults(with_share(plan, "T1", heard=2))[0]
    assert "line-up" in faults(replace(plan, crossings=moved))[0]


def test_plans_may_neither_go_back_nor_differ_from_what_was_seen():
    day = Day(corridor())
    first, second = day.plan, day.after("T1", DelayReport(train="Z1", seconds=600))
    logs = {log or "": [event_to_wire(e, log, 0) for e in day.logs[log]] for log in day.logs}
    seen = clients.Testimony(plans={(2, clients.digest(live_plan_to_wire(second)))})
    empty = replace(second, revision=3, crossings=())
    for area in day.areas:
        empty = with_share(empty, area, movements=())

    def breaches(*plans):
        plan_audit = audit.PlanAudit(day.corridor, seen, logs)
        found = [each for plan in plans for each in plan_audit.breaches_in(plan)]
        return "\n".join([*found, *plan_audit.breaches_at_end()])

    assert breaches(first, second) == ""
    assert "is not later" in breaches(second, second)
    assert "it has 0 events, after a plan with 1" in breaches(second, replace(first, revision=3))
    assert "the last plan has 0 of 1 events" in breaches(first)
    assert "the plan log does not hold" in breaches(first, replace(second, notices=("other",)))
    assert "train Z1 has gone from the plan" in breaches(second, empty)
