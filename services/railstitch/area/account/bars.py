"""What kept a train from being somewhere sooner, other than a train in that very place."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from railstitch.checks.needs import Need, on_whole_tracks
from railstitch.checks.runs import Run
from railstitch.checks.wording import track_name
from railstitch.model.account import Blocker
from railstitch.model.area import Area
from railstitch.model.holds import Cause
from railstitch.model.layout import TrackKind
from railstitch.model.running import top_speed
from railstitch.model.trains import TrainClass

Bar = tuple[str, int, Blocker]
"""The train, and the step at which it would have been stopped."""

_HEAVY_BESIDE = 3
"""So many of the latest trains beside a track are kept as causes."""


def own_bars(run: Run, needs: Sequence[Need], ranking: TrainClass) -> Iterator[Bar]:
    """Those that no other train has a part in. `needs` are the run's."""
    found = (*_closures(run, needs), *_slow_orders(run), *_times(run), *_want(run, ranking))
    return ((run.leg.train, step, blocker) for step, blocker in found)


def _closures(run: Run, needs: Sequence[Need]) -> Iterator[tuple[int, Blocker]]:
    for need in on_whole_tracks(needs) if run.area.closures else ():
        for each in run.area.closures:
            if each.track == need.id and each.end <= need.start:
                place, times = _track(run.area, need.id), (each.start, each.end)
                yield need.block, _fixed(run, Cause.CLOSURE, place, need.start, times, each.reason)


def _slow_orders(run: Run) -> Iterator[tuple[int, Blocker]]:
    """Those that had ended, so that it could run faster."""
    for order in run.area.slow_orders:
        for index, step in enumerate(run.steps):
            if step.track.id == order.track and order.end <= (enter := step.passage.enter):
                speed = step.running.limit or top_speed(step.leg, step.track)
                if speed > order.speed:
                    place, times = _track(run.area, order.track), (order.start, order.end)
                    yield index, _fixed(run, Cause.SLOW_ORDER, place, enter, times, order.reason)


def _times(run: Run) -> Iterator[tuple[int, Blocker]]:
    """The departure times of calls where it does not stand, so that it must wait further back."""
    for index, step in enumerate(run.steps):
        call, passage = step.call, step.passage
        if call is not None and call.departure is not None and passage.leave == passage.arrive:
            yield index, _fixed(run, Cause.TIMETABLE, call.at, passage.leave, (0, call.departure))


def _want(run: Run, ranking: TrainClass) -> Iterator[tuple[int, Blocker]]:
    if run.leg.want is not None and ranking.early_cost:
        soonest = run.leg.want - ranking.early_grace
        soonest = min(soonest, run.area.rules.horizon or soonest)
        if soonest <= run.leave:
            place = run.area.nodes[run.last_node].name
            yield len(run.steps), _fixed(run, Cause.EARLY, place, run.leave, (0, soonest))


def _fixed(
    run: Run, cause: Cause, place: str, at: int, times: tuple[int, int], detail: str = ""
) -> Blocker:
    since, until = times
    return Blocker(
        cause=cause,
        area=run.area.id,
        place=place,
        detail=detail,
        margin=at - until,
        since=since,
        until=until,
        is_fixed=True,
    )


def heavy_bars(area: Area, needs: Sequence[Need]) -> Iterator[Bar]:
    """A heavy train in a siding and a lesser one beside it keep each other out."""
    heavy: dict[str, list[Need]] = defaultdict(list)
    lesser: dict[str, list[Need]] = defaultdict(list)
    for need in on_whole_tracks(needs) if area.rules.heavy_keeps_main_against else ():
        if area.is_heavy(need.run.leg):
            heavy[need.id].append(need)
        if need.run.leg.train_class in area.rules.heavy_keeps_main_against:
            lesser[need.id].append(need)
    sidings = (track for track in area.tracks.values() if track.kind is TrackKind.SIDING)
    for own, others in map(area.tracks_at, sidings) if heavy else ():
        inside = [need for track in own for need in heavy[track.id]]
        beside = [need for track in others for need in lesser[track.id]]
        for later, earlier in ((inside, beside), (beside, inside)):
            for need in later:
                gone = (n for n in earlier if n.train != need.train and n.end <= need.start)
                for other in sorted(gone, key=lambda each: each.end)[-_HEAVY_BESIDE:]:
                    yield need.train, need.block, _behind(Cause.HEAVY, other, need.start, other.end)


def formation_bars(area: Area, needs: Mapping[str, Sequence[Need]]) -> Iterator[Bar]:
    """The trains of a formation come and go in their turn. `needs` are by train."""
    for formation in area.formations:
        on_track = {
            train: [need for need in needs[train] if formation in need.formations]
            for train in (*formation.arriving, *formation.leaving)
        }
        for before, train in pairwise(formation.arriving):
            own, other = min(on_track[train], key=lambda need: need.start), on_track[before][0]
            bar = _behind(Cause.FORMATION, other, own.start, other.run.leave, "coupled to")
            yield train, own.block, bar
        for before, train in pairwise(formation.leaving):
            other = max(on_track[before], key=lambda need: (need.zone_of is None, need.end))
            yield train, 0, _behind(Cause.TRAIN, other, needs[train][0].run.enter, other.end)


def _behind(cause: Cause, other: Need, at: int, until: int, detail: str = "") -> Blocker:
    area = other.run.area
    return Blocker(
        cause=cause,
        train=other.train,
        area=area.id,
        place=_track(area, other.id),
        detail=detail,
        margin=max(0, at - until),
        since=other.start,
        until=until,
    )


def _track(area: Area, id: str) -> str:
    return track_name(area, area.tracks[id])
