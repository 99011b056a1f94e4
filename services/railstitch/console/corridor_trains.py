"""The trains of a corridor's graph."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from railstitch.area.account.stands import formings
from railstitch.checks.runs import Run
from railstitch.console.graph_shapes import TrackSpan, TrainView
from railstitch.console.stacking import Strip
from railstitch.console.tracing import Stage, line_of, projections, trace
from railstitch.model.corridor import Corridor
from railstitch.model.plan import Movement


def corridor_trains(
    corridor: Corridor,
    strips: Mapping[str, Strip],
    tracks: Sequence[TrackSpan],
    movements: Iterable[Movement],
    own_plans: Iterable[Movement],
    delays: Mapping[str, int],
) -> tuple[list[str], list[TrainView]]:
    """The legend, in order of priority, and the trains."""
    journeys, alone = _journeys(strips, movements), _journeys(strips, own_plans)
    indices = {(track["area"], track["id"]): index for index, track in enumerate(tracks)}
    classes = {
        train: corridor.chart.classes.get(run.leg.train_class) or run.area.ranking(run.leg)
        for train, ((_, run, _), *_) in journeys.items()
    }
    legend = sorted(
        {*corridor.chart.classes.values(), *classes.values()},
        key=lambda each: (each.priority, each.id),
    )

    def view(train: str, journey: Sequence[Stage]) -> TrainView:
        lines, calls = trace(journey)
        return TrainView(
            id=train,
            group=legend.index(classes[train]),
            delay=delays.get(train, 0),
            lines=lines,
            calls=calls,
            route=list(_route(journey, indices)),
            projected=projections(journey),
            alone=[line_of(stage) for stage in alone.get(train, ())],
        )

    return [each.name for each in legend], [view(*each) for each in journeys.items()]


def _journeys(strips: Mapping[str, Strip], movements: Iterable[Movement]) -> dict[str, list[Stage]]:
    """By train, in the order that they set out."""
    legs = {(id, leg.train): leg for id, strip in strips.items() for leg in strip.area.legs}
    runs: dict[str, list[Run]] = defaultdict(list)
    for each in movements:
        if each.passages and (leg := legs.get((each.area, each.train))):
            runs[each.area].append(Run(strips[each.area].area, leg, each.passages))
    stages = []
    for id, own in runs.items():
        formed = formings(strips[id].area, own)
        stages += [Stage(strips[id], run, formed) for run in own]
    journeys = defaultdict(list)
    for stage in sorted(stages, key=lambda each: (each.run.enter, each.run.leave)):
        journeys[stage.run.leg.train].append(stage)
    return journeys


def _route(journey: Sequence[Stage], indices: Mapping[tuple[str, str], int]) -> Iterator[int]:
    last = 0
    for _, run, _ in journey:
        for passage in run.passages:
            yield passage.enter - last
            yield indices[run.area.id, passage.track]
            last = passage.enter
