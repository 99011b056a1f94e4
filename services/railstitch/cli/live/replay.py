"""`railstitch replay`: a simulated day, fed to a live corridor."""

import json
import statistics
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import AsyncExitStack
from dataclasses import replace
from pathlib import Path

from google.protobuf.json_format import MessageToDict

from railstitch.cli.live import session
from railstitch.cli.live.feeding import Feeder, Fortune, Sent
from railstitch.cli.live.options import Reach
from railstitch.cli.screen import say, screen
from railstitch.cli.status import bad_input
from railstitch.formats.change_wording import change_text
from railstitch.formats.corridor import read_corridor
from railstitch.formats.mistakes import listed, quoted
from railstitch.formats.railway import Railway
from railstitch.model.changes import PositionReport
from railstitch.model.corridor import Corridor
from railstitch.model.figures import cost_text, counted
from railstitch.model.live import LivePlan
from railstitch.synthetic.day import SimulatedDay
from railstitch.v1.chief_pb2 import GetChiefStatusRequest
from railstitch.v1.chief_status_pb2 import ChiefStatus
from railstitch.v1.live_plan_pb2 import CLOCK_KIND_WALL
from railstitch.wire.changes import change_to_wire


async def replay_day(
    reach: Reach,
    folder: Path | None,
    desks: Sequence[str],
    seed: int,
    hours: float,
    speed: float | None,
    trouble: float,
    every: bool,
) -> None:
    site = session.site_of(reach)
    if (folder := folder or (Path(site.folder) if site else None)) is None:
        raise bad_input("CORRIDOR", "with --server, give the folder of the corridor that it runs.")
    corridor = read_corridor(folder)
    addresses = {**(site.areas if site else {}), **_desk_addresses(desks, corridor)}
    async with AsyncExitStack() as stack:
        chief = session.caller_at([site.orchestrator] if site else reach.server or (), reach)
        await stack.enter_async_context(chief)
        status = (await chief.call(GetChiefStatusRequest())).status
        is_wall = status.clock == CLOCK_KIND_WALL
        _refuse_a_misfit(corridor, status, is_wall and speed not in (None, 1))
        callers = {
            area: await stack.enter_async_context(session.caller_at([at], reach, _own(reach, area)))
            for area, at in addresses.items()
        }
        feeder, on = Feeder(chief, callers, is_wall), session.railway_of(status)
        day = SimulatedDay(corridor, seed, hours=hours, trouble=trouble, start=status.now)
        if not reach.json:
            say(f"A synthetic day, seed {seed}, from {on.clock(day.start)} to {on.clock(day.end)}.")
        await stack.enter_async_context(feeder.following())
        sent = []
        async for each in feeder.feed(day, status.now, 1 if is_wall else speed):
            sent.append(each)
            _show(each, replace(on, now=day.now), reach.json, every)
        if not reach.json:
            _sum_up(sent, feeder.plan)


def _desk_addresses(desks: Sequence[str], corridor: Corridor) -> Mapping[str, str]:
    pairs = [each.rpartition("=") for each in desks]
    for text, (area, _, _) in zip(desks, pairs, strict=True):
        if area not in corridor.areas:
            cause = f"{quoted(text)} is not AREA=HOST:PORT, with {listed(corridor.areas, 'or')}."
            raise bad_input("--desk", cause)
    return {area: address for area, _, address in pairs}


def _own(reach: Reach, area: str) -> Path | None:
    """A desk's identity, which `railstitch secure` puts beside the chief's."""
    return None if reach.identity is None else reach.identity.absolute().parent / f"desk-{area}"


def _refuse_a_misfit(corridor: Corridor, status: ChiefStatus, is_hurried: bool) -> None:
    served = [each.area for each in status.areas]
    if set(served) != set(corridor.areas):
        cause = f"the services run another, with the areas {listed(served)}. Give its folder."
        raise bad_input("CORRIDOR", cause)
    if is_hurried:
        cause = "the corridor runs by the wall clock. Leave the flag out, or use a `reports` clock."
        raise bad_input("--speed", cause)


def _show(sent: Sent, on: Railway, as_json: bool, every: bool) -> None:
    message = sent.message
    if as_json:
        change = MessageToDict(change_to_wire(message.change), preserving_proto_field_name=True)
        outcome = {"outcome": sent.fortune, "seconds": sent.seconds, "refusal": sent.refusal}
        screen.out(json.dumps({**message._asdict(), "change": change, **outcome}))
    elif every or sent.refusal or not isinstance(message.change, PositionReport):
        outcome_text = sent.fortune if sent.seconds is None else f"planned in {sent.seconds:.2f} s"
        line = f"{on.clock(message.now)} {message.area}: {change_text(message.change, on)}"
        say(f"{line} ({outcome_text})", *(f"  {each}" for each in sent.refusal.splitlines()))


def _sum_up(sent: Sequence[Sent], plan: LivePlan) -> None:
    fortunes = Counter(each.fortune for each in sent)
    counts = ", ".join(f"{fortunes[each]:,} {each}" for each in Fortune)
    say(f"Sent {counted(len(sent), 'message')}: {counts}.")
    if seconds := [each.seconds for each in sent if each.seconds is not None]:
        median = statistics.median(seconds)
        say(f"From event to plan: {median:.2f} s at the median, and {max(seconds):.2f} s at worst.")
    cost = cost_text(plan.cost + plan.retired_cost)
    say(f"Revision {plan.revision} costs {cost}, with the trains that have ended.")
