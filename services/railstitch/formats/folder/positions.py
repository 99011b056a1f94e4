"""Which tracks lie under a train that is already on the line."""

from collections.abc import Iterator, Sequence

from railstitch.formats.mistakes import Misread, listed, quoted
from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.trains import Leg, Position


def tracks_behind(area: Area, leg: Leg, head: Position) -> tuple[str, ...]:
    """Follow the train back from its head, by the tracks in `head.behind` as far as they go."""
    track = area.tracks[head.track]
    if head.to_go > track.length:
        raise Misread(f"has more to_go than the whole length of {quoted(track.id)}. Shorten it.")
    uncovered = leg.length - (track.length - head.to_go)
    behind: list[str] = []
    while uncovered > 0:
        node = area.nodes[track.near_end(leg.direction)]
        if node.gate is not None:
            raise Misread(
                f"has its tail over boundary {quoted(node.gate.boundary)}, and a plan cannot "
                "start so. Put it wholly on one side of the boundary."
            )
        ways = area.tracks_from(node.id, leg.direction.opposite)
        if not ways:
            break
        track = _way_back(track, ways, head.behind[len(behind) :])
        behind.append(track.id)
        uncovered -= track.length
    if spare := head.behind[len(behind) :]:
        raise Misread(f"does not reach back onto {listed(spare)}. Correct tail_tracks or to_go.")
    return tuple(behind)


def blocks_under(area: Area, leg: Leg) -> Iterator[tuple[Track, int]]:
    """Each track and block number that the train stands on at the start, from its head back."""
    if leg.position is None:
        return
    head = -leg.position.to_go
    for id in (leg.position.track, *leg.position.behind):
        track = area.tracks[id]
        head += track.length
        for number, near, far in reversed(track.blocks_along(leg.direction)):
            if near < max(head, 1) and head - leg.length < far:
                yield track, number


def _way_back(ahead: Track, ways: Sequence[Track], named: Sequence[str]) -> Track:
    fitting = [track for track in ways if not named or track.id == named[0]]
    if len(fitting) == 1:
        return fitting[0]
    choices = listed((track.id for track in ways), "or")
    if named:
        raise Misread(
            f"cannot have its tail on {quoted(named[0])}: behind {quoted(ahead.id)} lies "
            f"{choices}. List tail_tracks nearest first."
        )
    raise Misread(
        f"reaches back beyond {quoted(ahead.id)}, onto {choices}. Say which in tail_tracks, "
        "nearest first."
    )
