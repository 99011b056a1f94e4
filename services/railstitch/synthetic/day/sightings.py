"""Where a train is reported: as its head comes to each place."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.plan import Movement


class Visit(NamedTuple):
    """It is the same whichever of the place's tracks the train takes."""

    train: str
    area: str
    place: str
    number: int
    """How often the train has been there before."""


class Sighting(NamedTuple):
    visit: Visit
    track: str
    time: int


def sightings(area: Area, movement: Movement, is_standing: bool) -> Iterator[Sighting]:
    """A standing train is on its first track already."""
    tracks = [area.tracks[passage.track] for passage in movement.passages]
    visits: Counter[str] = Counter()
    last = None
    for index, node in enumerate(_near_ends(tracks)):
        if node is None or (place := area.nodes[node].place) == last:
            continue
        if index or not is_standing:
            visit = Visit(movement.train, area.id, place, visits[place])
            yield Sighting(visit, tracks[index].id, movement.passages[index].enter)
        visits[place] += 1
        last = place


def _near_ends(tracks: list[Track]) -> Iterator[str | None]:
    """The node by which the head comes onto each. None after a reversal, as it is on it already."""
    for index, track in enumerate(tracks):
        if index:
            before = tracks[index - 1]
            yield (
                None if before is track else track.start if before.end == track.start else track.end
            )
        else:
            after = next((each for each in tracks if each is not track), None)
            yield track.end if after is not None and after.end == track.start else track.start
