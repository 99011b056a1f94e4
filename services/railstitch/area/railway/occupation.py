"""What a train keeps from others as it runs, stands and leaves: from its head to its tail."""

from bisect import bisect_left
from functools import partial
from itertools import accumulate

from railstitch.area.railway.resources import Resources
from railstitch.area.railway.routes import Stretch
from railstitch.engine.problem import Claim
from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.running import run_time
from railstitch.model.trains import Leg, Position
from railstitch.model.units import KILOMETRE

Covered = tuple[tuple[int, int], ...]
"""Each resource under a standing train, and how far the head must go for the tail to clear it."""

Ahead = list[tuple[int, int, int]]
"""Each resource that a run comes to: when the head does, and how far off its far end lies."""


class Run:
    """The head's progress along a stretch, for any train of the leg's speed and direction.

    Distances and times count from where it sets off.
    """

    def __init__(self, leg: Leg, stretch: Stretch) -> None:
        self._leg = leg
        self.stretch = stretch
        lengths = [track.length for track in stretch.tracks]
        lengths[0] -= sum(lengths) - stretch.length
        self.distances = [0, *accumulate(lengths)]
        self.times = [0, *accumulate(map(partial(run_time, leg), stretch.tracks, lengths))]
        self.last_node = stretch.tracks[-1].far_end(leg.direction)
        self._times_at: dict[int, int] = {}

    def time_at(self, distance: int) -> int:
        """Beyond the end, the train runs off at the speed of its last track."""
        time = self._times_at.get(distance)
        if time is None:
            passed = bisect_left(self.distances, distance) - 1
            track = self.stretch.tracks[min(passed, len(self.stretch.tracks) - 1)]
            rest = run_time(self._leg, track, distance - self.distances[passed])
            time = self._times_at[distance] = self.times[passed] + rest
        return time

    def pace(self, length: int) -> int:
        """Whole seconds a kilometre that the head never falls behind within the train's length.

        Its average pace is at its worst where a track ends, or at the full length.
        """
        marks = [*(distance for distance in self.distances if 0 < distance < length), length]
        return max(_divide_up(self.time_at(mark) * KILOMETRE, mark) for mark in marks)


class Occupation:
    """One train's claims."""

    def __init__(self, area: Area, resources: Resources, leg: Leg) -> None:
        self._area = area
        self._resources = resources
        self._separations = resources.separations
        self._leg = leg

    def covered_at(self, position: Position) -> Covered:
        leg, resources = self._leg, self._resources
        covered: list[tuple[int, int]] = []
        to_clear = position.to_go + leg.length
        for name in (position.track, *position.behind):
            track = self._area.tracks[name]
            covered += [(each, to_clear) for each in resources.of_track(leg, track)]
            to_clear -= track.length
            if to_clear <= 0:
                break
            covered += [
                (each, to_clear) for each in resources.of_node(track.near_end(leg.direction))
            ]
        return tuple(reversed(covered))

    def standing(self, covered: Covered) -> tuple[Claim, ...]:
        return tuple(Claim(resource, 0, self._separations[resource]) for resource, _ in covered)

    def running(
        self, covered: Covered, run: Run, ahead: Ahead
    ) -> tuple[tuple[Claim, ...], Covered]:
        """The claims of a run that starts with `covered`, and what is covered at its end."""
        tail = self._leg.length
        needs = [(resource, 0, to_clear) for resource, to_clear in covered]
        needs += [(resource, begin, far_end + tail) for resource, begin, far_end in ahead]
        length, runs_off = run.stretch.length, run.stretch.runs_off
        claims, left = [], []
        for resource, begin, to_clear in needs:
            separation = self._separations[resource]
            if to_clear <= length or runs_off:
                claims.append(Claim(resource, begin, run.time_at(to_clear) + separation, True))
            else:
                claims.append(Claim(resource, begin, separation))
                left.append((resource, to_clear - length))
        return tuple(claims), tuple(left)

    def leaving(self, covered: Covered, last: Track, pace: int | None) -> tuple[Claim, ...]:
        """The claims from the head's passing the last node until the tail has."""
        leg = self._leg
        node = self._resources.of_node(last.far_end(leg.direction))
        claims = []
        for resource, to_clear in (*covered, *((each, leg.length) for each in node)):
            if pace is None:
                seconds = run_time(leg, last, to_clear)
            else:
                seconds = _divide_up(to_clear * pace, KILOMETRE)
            claims.append(Claim(resource, 0, seconds + self._separations[resource], True))
        return tuple(claims)

    def ahead(self, run: Run, *, on_first_track: bool = False) -> Ahead:
        """The nodes and tracks that the head comes to, and the last node unless it stops there."""
        leg, resources, tracks = self._leg, self._resources, run.stretch.tracks
        needs = []
        for index in range(1 if on_first_track else 0, len(tracks)):
            track, begin = tracks[index], run.times[index]
            for node in resources.of_node(track.near_end(leg.direction)):
                needs.append((node, begin, run.distances[index]))
            for resource in resources.of_track(leg, track):
                needs.append((resource, begin, run.distances[index + 1]))
        if run.stretch.runs_off:
            for node in resources.of_node(tracks[-1].far_end(leg.direction)):
                needs.append((node, run.times[-1], run.distances[-1]))
        return needs


def _divide_up(amount: int, by: int) -> int:
    return -(-amount // by)
