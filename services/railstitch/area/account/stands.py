"""Where a train stands still, and which part of that is a hold."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from railstitch.area.account.stops import stops_of
from railstitch.checks.runs import Run, Step
from railstitch.checks.wording import track_name
from railstitch.model.account import Blocker, Stand, WayAhead
from railstitch.model.area import Area
from railstitch.model.holds import Cause


class Forming(NamedTuple):
    """How a train comes to be."""

    last_in: Run
    done: int


class Stands(NamedTuple):
    explained: list[Stand]
    """Its duties, and its wait to be formed."""
    holds: dict[int, Stand]
    """By the step that follows each."""
    timed: dict[int, Blocker]
    """The departure times for which it is ready as it stands, by the step that follows each."""


def formings(area: Area, runs: Sequence[Run]) -> dict[str, Forming]:
    """By the train that is formed."""
    known = {run.leg.train: run for run in runs}
    return {
        train: Forming(last_in, last_in.leave + formation.duration)
        for formation in area.formations
        if (last_in := known.get(formation.arriving[-1])) is not None
        for train in formation.leaving
    }


def stands_of(run: Run, forming: Forming | None) -> Stands:
    stands = Stands([], {}, {})
    if run.leg.enters_by is None:
        wait = _before_it_moves(run)
        if forming is not None:
            stands.explained.extend(_being_formed(run, wait, forming))
            wait = replace(wait, start=max(wait.start, forming.done))
        if wait.end > wait.start:
            stands.holds[0] = wait
    for following, (step, duties, done, ready) in enumerate(stops_of(run), start=1):
        passage = step.passage
        if passage.leave == passage.arrive:
            continue
        stop = Stand(place=place_of(run, step), track=passage.track, start=passage.arrive, end=done)
        if done > passage.arrive:
            stands.explained.append(replace(stop, duties=duties))
        if ready > done:
            stands.explained.append(replace(stop, start=done, end=ready, duties="departure time"))
        if step.call is not None and step.call.departure == ready:
            stands.timed[following] = Blocker(
                cause=Cause.TIMETABLE, area=run.area.id, place=step.call.at, margin=0
            )
        if passage.leave > ready:
            stands.holds[following] = replace(stop, start=ready, end=passage.leave)
    return stands


def place_of(run: Run, step: Step) -> str:
    return run.area.nodes[step.far_node].name


def _before_it_moves(run: Run) -> Stand:
    first, ready = run.steps[0], max(run.leg.entry, run.area.start)
    if first.already_on:
        return Stand(place=place_of(run, first), track=first.track.id, start=ready, end=run.enter)
    return Stand(place=run.area.nodes[run.first_node].name, track="", start=ready, end=run.enter)


def _being_formed(run: Run, wait: Stand, forming: Forming) -> Iterator[Stand]:
    """Until its entry time it lies over, and from then it is late."""
    area, last_in = run.area, forming.last_in
    if last_in.leave < wait.start:
        yield replace(wait, start=last_in.leave, end=wait.start, duties="layover")
    if forming.done > wait.start:
        blocker = Blocker(
            cause=Cause.FORMATION,
            train=last_in.leg.train,
            area=area.id,
            place=track_name(area, run.steps[0].track),
            detail="formed from",
            margin=0,
            since=wait.start,
            until=last_in.leave,
        )
        yield replace(wait, end=forming.done, ahead=WayAhead(blockers=(blocker,)))
