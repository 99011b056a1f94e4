"""Which train has which track of a corridor's terminals, stations and loops, and when."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from railstitch.area.account.stops import stops_of
from railstitch.checks.formations import with_formations
from railstitch.checks.needs import Need, on_whole_tracks
from railstitch.checks.occupation import needs_of
from railstitch.checks.runs import Run, match
from railstitch.console.profile import distances_along
from railstitch.console.shapes import Site, TrackView, Use
from railstitch.model.area import Area, AreaKind
from railstitch.model.corridor import Corridor
from railstitch.model.layout import Track, TrackKind
from railstitch.model.plan import Plan

TrackKey = tuple[str, str]
"""An area and a track."""


def corridor_sites(corridor: Corridor, plan: Plan) -> list[Site]:
    """Area by area along the corridor. The times are those that the check compares."""
    areas = [corridor.areas[id] for id in corridor.chart.areas]
    groups = [(area, tracks) for area in areas for tracks in _groups(area)]
    shown = {(area.id, track.id) for area, tracks in groups for track in tracks}
    runs, _ = match(corridor.areas, plan.movements)
    uses = _uses(runs.values(), shown)
    return [_site(area, tracks, uses) for area, tracks in groups]


def _groups(area: Area) -> list[list[Track]]:
    """A terminal is one site. In a territory, tracks that lie side by side are."""
    worked = {track for leg in area.legs for event in leg.work for track in event.tracks}
    has_platforms = any(track.kind is TrackKind.PLATFORM for track in area.tracks.values())
    kinds = (TrackKind.PLATFORM if has_platforms else TrackKind.THROUGH, TrackKind.SIDING)
    tracks = [each for each in area.tracks.values() if each.kind in kinds or each.id in worked]
    if area.kind is AreaKind.TERMINAL:
        return [tracks or list(area.tracks.values())]
    return [
        list({each.id: each for track in group for each in (*_beside(area, track), track)}.values())
        for group in _abreast(area, tracks)
    ]


def _abreast(area: Area, tracks: Sequence[Track]) -> list[list[Track]]:
    """The runs of tracks that overlap along the line, each in the order of the input."""
    along = distances_along(area)
    spans = {track.id: sorted((along[track.start], along[track.end])) for track in tracks}
    extents: list[list[int]] = []
    places = {}
    for id, (near, far) in sorted(spans.items(), key=lambda each: each[1]):
        if extents and (near < extents[-1][1] or near == extents[-1][0]):
            extents[-1][1] = max(far, extents[-1][1])
        else:
            extents.append([near, far])
        places[id] = len(extents) - 1
    return [[each for each in tracks if places[each.id] == n] for n in range(len(extents))]


def _beside(area: Area, track: Track) -> list[Track]:
    """The running lines of a loop."""
    if track.kind is not TrackKind.SIDING:
        return []
    _, beside = area.tracks_at(track)
    return [each for each in beside if each.kind is TrackKind.MAIN and each.may_wait]


def _site(area: Area, tracks: Sequence[Track], uses: Mapping[TrackKey, list[Use]]) -> Site:
    first, is_terminal = tracks[0], area.kind is AreaKind.TERMINAL
    ends = dict.fromkeys(area.nodes[end].name for end in (first.start, first.end))
    return Site(
        id=f"{area.id}/{first.id}",
        name=area.name if is_terminal else " - ".join(ends),
        area=area.id,
        terminal=is_terminal,
        tracks=[
            TrackView(
                id=track.id,
                uses=uses.get((area.id, track.id), []),
                closures=[(c.start, c.end, c.reason) for c in area.closures if c.track == track.id],
            )
            for track in tracks
        ],
    )


def _uses(runs: Iterable[Run], shown: set[TrackKey]) -> dict[TrackKey, list[Use]]:
    needs = with_formations([need for each in _stretches(runs) for need in needs_of(each)])
    wanted = on_whole_tracks(need for need in needs if (need.run.area.id, need.id) in shown)
    uses = defaultdict(list)
    for need in sorted(wanted, key=lambda each: each.start):
        use = Use(need.train, need.start, need.end, list(_parts(need)))
        uses[need.run.area.id, need.id].append(use)
    return uses


def _stretches(runs: Iterable[Run]) -> list[list[Run]]:
    """Runs that follow each other, so that a tail is followed over a boundary."""
    stretches: list[list[Run]] = []
    for run in sorted(runs, key=lambda each: (each.leg.train, each.enter, each.leave)):
        last = stretches[-1][-1] if stretches else None
        if last and (last.leg.train, last.leave) == (run.leg.train, run.enter):
            stretches[-1].append(run)
        else:
            stretches.append([run])
    return stretches


def _parts(need: Need) -> Iterator[tuple[str, int, int]]:
    run = need.run
    if run.steps[0].already_on and run.steps[0].track.id == need.id and need.start < run.enter:
        yield "stand", need.start, run.enter
    for stop in stops_of(run):
        passage = stop.step.passage
        if passage.track == need.id and need.start <= passage.arrive < passage.leave <= need.end:
            yield "stand", passage.arrive, passage.leave
            if stop.ready < passage.leave:
                yield "hold", stop.ready, passage.leave
            yield from ((work.kind.value, work.start, work.end) for work in passage.work)
