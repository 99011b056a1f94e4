"""Maintenance windows."""

from collections.abc import Set
from random import Random

from railstitch.model.area import Area
from railstitch.model.layout import Closure, TrackKind
from railstitch.model.units import HOUR, MINUTE

_STEP = 30 * MINUTE
_WINDOW = (0.15, 0.7)
"""The part of the horizon in which work begins."""
_DURATIONS = {
    TrackKind.MAIN: (60 * MINUTE, 120 * MINUTE),
    TrackKind.SIDING: (3 * HOUR, 5 * HOUR),
    TrackKind.THROUGH: (90 * MINUTE, 3 * HOUR),
}
_REASONS = ("Tie replacement", "Rail grinding", "Surfacing", "Welding", "Signal testing")


def draw_closure(
    random: Random, area: Area, reserved: Set[tuple[str, str]], hours: int
) -> tuple[Closure, ...]:
    """One window, on a track that no train on line at the start depends on, if there is one."""
    tracks = [
        track
        for track in area.tracks.values()
        if track.may_wait and (area.id, track.id) not in reserved
    ]
    if not tracks:
        return ()
    track = random.choice(tracks)
    start = area.start + _STEP * max(1, round(random.uniform(*_WINDOW) * hours * HOUR / _STEP))
    shortest, longest = _DURATIONS[track.kind]
    end = start + random.randrange(shortest, longest + 1, _STEP)
    return (Closure(track=track.id, start=start, end=end, reason=random.choice(_REASONS)),)
