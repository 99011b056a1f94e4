"""A train's path through its graph, told track by track."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from railstitch.area.railway.graph import LegGraph
from railstitch.area.railway.run import Run
from railstitch.engine.problem import Start
from railstitch.model.plan import Passage, WorkDone
from railstitch.model.trains import WorkEvent


def passages_of(graph: LegGraph, path: Sequence[Start]) -> tuple[Passage, ...]:
    """The path may go on beyond the graph's exit, to hold a track for a formation."""
    passages: list[Passage] = []
    for start in path:
        action, way_out = graph.actions[start.operation], graph.exits.get(start.operation)
        moves_off = action.run is not None or (way_out is not None and way_out.covered is not None)
        if moves_off and passages and passages[-1].leave != start.time:
            passages[-1] = replace(passages[-1], leave=start.time)
        if action.run is not None:
            passages.extend(_running(action.run, start.time))
        if action.work:
            work = _one_after_another(action.work, start.time - action.stood)
            passages[-1] = replace(passages[-1], work=tuple(work))
        if way_out is not None:
            break
    return tuple(passages)


def _running(run: Run, start: int) -> Iterator[Passage]:
    for index, running in enumerate(run.runnings):
        arrive = start + run.times[index + 1]
        yield Passage(
            track=running.track.id,
            enter=start + run.times[index],
            arrive=arrive,
            leave=arrive,
            stops=running.brakes and running.distance > 0,
            speed_limit=running.limit,
        )


def _one_after_another(work: Sequence[WorkEvent], start: int) -> Iterator[WorkDone]:
    for event in work:
        yield WorkDone(kind=event.kind, start=start, end=start + event.duration)
        start += event.duration
