"""A train's path through its graph, told track by track."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from railstitch.area.railway.graph import LegGraph
from railstitch.area.railway.occupation import Run
from railstitch.engine.problem import Start
from railstitch.model.plan import Passage, WorkDone
from railstitch.model.trains import WorkEvent


def passages_of(graph: LegGraph, path: Sequence[Start]) -> tuple[Passage, ...]:
    passages: list[Passage] = []
    for start in path:
        run, work = graph.actions[start.operation]
        way_out = graph.exits.get(start.operation)
        moves_off = run is not None or (way_out is not None and way_out.stand is not None)
        if moves_off and passages and passages[-1].leave != start.time:
            passages[-1] = replace(passages[-1], leave=start.time)
        if run is not None:
            passages.extend(_running(run, start.time))
        if work:
            passages[-1] = replace(passages[-1], work=tuple(_one_after_another(work, start.time)))
    return tuple(passages)


def _running(run: Run, start: int) -> Iterator[Passage]:
    for index, track in enumerate(run.stretch.tracks):
        arrive = start + run.times[index + 1]
        yield Passage(track=track.id, enter=start + run.times[index], arrive=arrive, leave=arrive)


def _one_after_another(work: Sequence[WorkEvent], start: int) -> Iterator[WorkDone]:
    for event in work:
        yield WorkDone(kind=event.kind, start=start, end=start + event.duration)
        start += event.duration
