"""Which train has which of a DISPLIB problem's parallel tracks, and when."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from railstitch.console.displib_routes import parallel_tracks
from railstitch.console.shapes import Site, TrackView, Use
from railstitch.model.displib import Displib, DisplibOperation
from railstitch.model.plan import Event, Plan


def displib_sites(problem: Displib, plan: Plan) -> list[Site]:
    """Resources that are alternatives to each other are taken for a station."""
    paths: dict[int, list[Event]] = defaultdict(list)
    for event in plan.events:
        paths[event.train].append(event)
    uses = defaultdict(list)
    for train, path in paths.items():
        for resource, use in _uses(str(train), problem.trains[train], path):
            uses[resource].append(use)
    members = defaultdict(list)
    for resource, place in parallel_tracks(problem).items():
        members[place].append(TrackView(id=resource, uses=uses[resource], closures=[]))
    return [_site(tracks) for tracks in members.values() if len(tracks) > 1]


def _site(tracks: list[TrackView]) -> Site:
    for track in tracks:
        track["uses"].sort(key=lambda use: use.start)
    first = tracks[0]["id"]
    name = f"{first} +{len(tracks) - 1}"
    return Site(id=first, name=name, area="", terminal=False, tracks=tracks)


def _uses(
    train: str, operations: Sequence[DisplibOperation], path: Sequence[Event]
) -> Iterator[tuple[str, Use]]:
    """A resource that one operation hands on to the next is one use."""
    held: dict[str, Use] = {}
    for event, following in pairwise(path):
        operation, before, held = operations[event.operation], held, {}
        arrive = event.time + operation.min_duration
        ready = max(arrive, operations[following.operation].start_lb)
        waits = ("stand", arrive, following.time), ("hold", ready, following.time)
        parts = [part for part in waits if part[1] < following.time]
        for each in operation.resources:
            known = before.pop(each.resource, Use(train, event.time, event.time, []))
            end = max(known.end, following.time + each.release_time)
            held[each.resource] = Use(train, known.start, end, known.parts + parts)
        yield from before.items()
    yield from held.items()
