"""One train's line across a corridor's graph, and its times at the places that matter."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from railstitch.area.account.stands import Forming
from railstitch.area.account.stops import Stop, stops_of
from railstitch.checks.runs import Run, Step
from railstitch.checks.wording import duration
from railstitch.console.graph_shapes import Call, Line, Work
from railstitch.console.stacking import Strip


class Stage(NamedTuple):
    """A train in one area."""

    strip: Strip
    run: Run
    formings: Mapping[str, Forming]
    """The area's, by the train that is formed."""


def trace(journey: Sequence[Stage]) -> tuple[list[Line], list[Call]]:
    """A line is broken where the train goes on in a strip that is drawn elsewhere."""
    lines: list[Line] = []
    calls: list[Call] = []
    for stage in journey:
        opening, line = _opening(stage), line_of(stage)
        if lines and lines[-1][-1] == line[0]:
            lines[-1] += line[1:]
        else:
            lines.append(line)
        if stage.run.leg.enters_by is None:
            calls.append(opening)
        calls += _calls(stage.strip, stage.run)
    return lines, calls


def line_of(stage: Stage) -> Line:
    strip, run, formings = stage
    points = *_points(strip, run, _opening(stage)), *_until_coupled(strip, run, formings)
    return [point for point, _ in groupby(points)]


def projections(journey: Sequence[Stage]) -> list[Line]:
    """A line for each area: the desk's times for the way in and out, and the timetable's between.

    A desk that projects no exit is taken to agree with the next desk's entry.
    """
    onward = [stage.run.leg.entry for stage in journey[1:]]
    lines = (_projection(stage, entry) for stage, entry in zip_longest(journey, onward))
    return [line for line in lines if len(line) > 1]


def _projection(stage: Stage, next_entry: int | None) -> Line:
    strip, run, _ = stage
    points = [(max(run.leg.entry, strip.area.start), _opening(stage)["y"])]
    for step in run.steps:
        times = (step.call.arrival, step.call.departure) if step.call else ()
        points += ((time, _y(strip, step)) for time in times if time is not None)
    leaves = next_entry if run.leg.projected_exit is None else run.leg.projected_exit
    if leaves is not None and leaves >= points[-1][0]:
        points.append((leaves, _last_y(strip, run)))
    return sorted(points, key=lambda point: point[0])


def _opening(stage: Stage) -> Call:
    strip, run, formings = stage
    call, forming = _opening_call(strip, run), formings.get(run.leg.train)
    return _formed(strip, run, call, forming) if forming else call


def _opening_call(strip: Strip, run: Run) -> Call:
    """Where the train comes in or stands. If its journey starts here, it may be kept waiting."""
    leg, first = run.leg, run.steps[0]
    track, near, far = first.track, first.near_node, first.far_node
    y, place = strip.y[near], strip.area.nodes[near].name
    if leg.position is not None:
        to_go = leg.position.to_go / max(track.length, 1)
        y = strip.rows.get(track.id, strip.y[far] + (strip.y[near] - strip.y[far]) * to_go)
        place = f"{'Before ' if to_go else ''}{strip.area.nodes[far].name}"
    ready = run.enter
    if leg.enters_by is None:
        ready = min(ready, max(leg.entry, strip.area.start))
    return Call(
        area=strip.area.id,
        place=place,
        track=track.id if first.already_on else "",
        y=y,
        arrive=ready,
        leave=run.enter,
        held=run.enter - ready,
        work=[],
        notes=[],
    )


def _formed(strip: Strip, run: Run, opening: Call, forming: Forming) -> Call:
    """Its line goes on from that of the train that it is formed from."""
    last_in, formed = forming.last_in, opening.copy()
    formed["y"] = _y(strip, last_in.steps[-1])
    formed["arrive"] = min(last_in.leave, run.enter)
    formed["held"] = max(0, run.enter - max(opening["arrive"], forming.done))
    formed["notes"] = [f"Formed from {last_in.leg.train}"]
    return formed


def _y(strip: Strip, step: Step) -> float:
    """Where a train that stands at the step's far end is drawn."""
    return strip.rows.get(step.track.id, strip.y[step.far_node])


def _points(strip: Strip, run: Run, opening: Call) -> Iterator[tuple[int, float]]:
    if run.steps[0].already_on:
        yield opening["arrive"], opening["y"]
    yield opening["leave"], opening["y"]
    for step in run.steps:
        passage, y = step.passage, _y(strip, step)
        in_throat = not strip.has_approaches and step.track.id not in strip.rows
        if not in_throat or step.is_stop or step is run.steps[-1]:
            yield passage.arrive, y
            yield passage.leave, y
    yield run.leave, _last_y(strip, run)


def _last_y(strip: Strip, run: Run) -> float:
    """A through track may reach right up to the boundary, which its row does not."""
    return strip.y[run.last_node] if run.leg.ends_on is None else _y(strip, run.steps[-1])


def _until_coupled(strip: Strip, run: Run, formings: Mapping[str, Forming]) -> Line:
    """A train that has ended stays on its track until the last of its formation is in."""
    return [
        (max(run.leave, forming.last_in.leave), _y(strip, run.steps[-1]))
        for formation in run.area.formations
        if run.leg.train in formation.arriving and (forming := formings.get(formation.leaving[0]))
    ]


def _calls(strip: Strip, run: Run) -> Iterator[Call]:
    """Every stop and call, the way out, and each place where the train had a choice of track."""
    area, seen = strip.area, set()
    for stop in stops_of(run):
        step, passage = stop.step, stop.step.passage
        node, is_last = area.nodes[step.far_node], step is run.steps[-1]
        matters = passage.leave > passage.arrive or is_last or step.call is not None
        if matters or (node.place not in seen and _is_loop(strip, step)):
            seen.add(node.place)
            done = sorted(passage.work, key=lambda work: work.start)
            yield Call(
                area=area.id,
                place=node.name,
                track=step.track.id if step.track.may_wait else "",
                y=_y(strip, step),
                arrive=passage.arrive,
                leave=passage.leave,
                held=passage.leave - stop.ready,
                work=[Work(kind=w.kind.value, start=w.start, end=w.end) for w in done],
                notes=[*_timetable_notes(stop), *(_formed_into(run) if is_last else ())],
            )


def _timetable_notes(stop: Stop) -> Iterator[str]:
    call, passage = stop.step.call, stop.step.passage
    if call is None:
        return
    if call.arrival is not None and passage.arrive > call.arrival:
        yield f"{duration(passage.arrive - call.arrival)} late"
    if call.platform not in (None, passage.track):
        yield f"Moved from {call.platform}"
    if call.stop:
        yield f"{'Reversal' if call.reverses else 'Stop'} {duration(call.stop)}"
    if stop.ready > stop.done:
        yield f"Waits {duration(stop.ready - stop.done)} for its time"


def _formed_into(run: Run) -> Iterator[str]:
    for formation in run.area.formations:
        if run.leg.train in formation.arriving:
            yield f"Forms {' and '.join(formation.leaving)}"


def _is_loop(strip: Strip, step: Step) -> bool:
    """Whether it is a waiting track that ends where another track joins it."""
    area, way = strip.area, step.leg.direction
    switches = (each for each in area.tracks_from(step.far_node, way) if not each.may_wait)
    ends = (step.far_node, *(switch.far_end(way) for switch in switches))
    return step.track.may_wait and any(len(area.tracks_from(e, way.opposite)) > 1 for e in ends)
