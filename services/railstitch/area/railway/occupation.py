"""What a train keeps from others as it runs, stands and leaves: from its head to its tail."""

from collections.abc import Iterator, Sequence

from railstitch.area.railway.courses import Course
from railstitch.area.railway.resources import Resources
from railstitch.area.railway.run import divide_up
from railstitch.engine.problem import Claim
from railstitch.model.area import Area
from railstitch.model.layout import Track
from railstitch.model.running import run_time
from railstitch.model.trains import Leg, Position
from railstitch.model.units import KILOMETRE

Covered = tuple[tuple[int, int], ...]
"""Each resource that a standing train holds, and how far the head must go to give it up."""

_AT_ONCE = -1


class Occupation:
    """One train's claims."""

    def __init__(self, area: Area, resources: Resources, leg: Leg) -> None:
        self._area = area
        self._resources = resources
        self._separations = resources.separations
        self._leg = leg
        self._tail = area.tail(leg)

    def covered_at(self, position: Position) -> Covered:
        return tuple(dict(reversed(list(self._under(position)))).items())

    def _under(self, position: Position) -> Iterator[tuple[int, int]]:
        """From the head backwards."""
        leg, resources = self._leg, self._resources
        far_end, is_under_head = position.to_go, True
        for track in map(self._area.tracks.__getitem__, (position.track, *position.behind)):
            near_end = far_end - track.length
            for number, near, far in reversed(track.blocks_along(leg.direction)):
                if near_end + near >= 0 and near:
                    continue
                to_clear = near_end + far + self._tail
                if to_clear > 0 or is_under_head:
                    yield from ((each, to_clear) for each in resources.of_block(leg, track, number))
                is_under_head = False
            if (to_clear := near_end + self._tail) <= 0:
                return
            yield from (
                (each, to_clear) for each in resources.of_node(track.near_end(leg.direction))
            )
            far_end = near_end

    def standing(self, covered: Covered) -> tuple[Claim, ...]:
        return tuple(Claim(resource, 0, self._separations[resource]) for resource, _ in covered)

    def turned(self, covered: Covered) -> Covered:
        """A train that reverses takes its track anew, and needs nothing else of the way it came."""
        return tuple((resource, _AT_ONCE) for resource, _ in covered)

    def shed(self, covered: Covered, courses: Sequence[Course]) -> dict[int, int]:
        """What is free again at one time after the train moves off, whichever course it takes."""
        shed = {}
        for resource, to_clear in covered:
            times = {self._cleared(resource, to_clear, course) for course in courses}
            if len(times) == 1 and (time := times.pop()) is not None:
                shed[resource] = time + self._separations[resource]
        return shed

    def _cleared(self, resource: int, to_clear: int, course: Course) -> int | None:
        run, (passed, timed) = course
        if resource in passed or resource in timed or to_clear > self._reach(course):
            return None
        return run.time_at(to_clear)

    def _reach(self, course: Course) -> float:
        """A course gives up all that is cleared within this distance. The head keeps its place."""
        stretch = course.run.stretch
        return float("inf") if stretch.runs_off else stretch.length - (self._tail == 0)

    def running(self, covered: Covered, course: Course) -> tuple[tuple[Claim, ...], Covered]:
        """The claims of a course that starts with `covered`, and what is covered at its end."""
        run, (passed, timed) = course
        needs = {resource: (0, to_clear) for resource, to_clear in covered}
        for resource, (begin, far_end) in passed.items():
            known = needs.get(resource, (begin, 0))
            needs[resource] = known[0], max(far_end + self._tail, known[1])
        claims, left, reach = {}, [], self._reach(course)
        for resource, (begin, to_clear) in needs.items():
            separation = self._separations[resource]
            if to_clear > reach:
                claims[resource] = Claim(resource, begin, separation)
                left.append((resource, to_clear - run.stretch.length))
            elif (end := run.time_at(to_clear) + separation) > begin:
                claims[resource] = Claim(resource, begin, end, True)
        for resource, (begin, end) in timed.items():
            claim = claims.get(resource, Claim(resource, begin, end, True))
            end = max(claim.end, end if claim.from_start else end - run.times[-1])
            claims[resource] = claim._replace(begin=min(begin, claim.begin), end=end)
        return tuple(claim for claim in claims.values() if _lasts(claim)), tuple(left)

    def leaving(self, covered: Covered, last: Track, pace: int | None) -> tuple[Claim, ...]:
        """The claims from the head's passing the last node until the tail has."""
        leg = self._leg.heading(self._leg.direction_after(len(self._leg.calls)))
        node = self._resources.of_node(last.far_end(leg.direction))
        claims = []
        for resource, to_clear in (*covered, *((each, self._tail) for each in node)):
            if pace is None:
                seconds = run_time(leg, last, to_clear)
            else:
                seconds = divide_up(to_clear * pace, KILOMETRE)
            claims.append(Claim(resource, 0, seconds + self._separations[resource], True))
        return tuple(filter(_lasts, claims))


def _lasts(claim: Claim) -> bool:
    return not claim.from_start or claim.end > claim.begin
