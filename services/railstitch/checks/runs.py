"""Pairs a plan's movements with the legs that they are for.

The other rules see only runs, so they need not guard against unknown names or absurd times.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from railstitch.checks.pieces import Piece, pieces_of
from railstitch.checks.steps import Step as Step
from railstitch.checks.steps import steps_of
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import local_time, track_name
from railstitch.model.area import Area
from railstitch.model.layout import Gate, Track
from railstitch.model.plan import Movement, Passage
from railstitch.model.trains import Leg

END_OF_CALENDAR = 253_402_300_800
"""The start of the year 10000."""

LegKey = tuple[str, str]
"""A train and an area."""


@dataclass(frozen=True)
class Run:
    """A leg, and the movement planned for it: at least one passage, all on the area's tracks."""

    area: Area
    leg: Leg
    passages: Sequence[Passage]

    @cached_property
    def steps(self) -> Sequence[Step]:
        return steps_of(self.area, self.leg, self.passages)

    @cached_property
    def pieces(self) -> Sequence[Piece]:
        return list(pieces_of(self.area.signalling, self.steps))

    @property
    def enter(self) -> int:
        return self.passages[0].enter

    @property
    def leave(self) -> int:
        return self.passages[-1].leave

    @property
    def first_node(self) -> str:
        return self.steps[0].near_node

    @property
    def last_node(self) -> str:
        return self.steps[-1].far_node

    def gate(self, node: str, boundary: str | None) -> Gate | None:
        """The node's gate, if the node is on that boundary."""
        gate = self.area.nodes[node].gate
        return gate if gate is not None and gate.boundary == boundary else None

    def when(self, time: int) -> str:
        return local_time(time, self.area.time_zone)

    def fault(
        self, kind: FaultKind, track: Track, time: int, what: str, *, other: str | None = None
    ) -> Fault:
        """`what` goes on from "Train X, on this track, at this time:"."""
        where = f"{track_name(self.area, track)} in {self.area.id}"
        return Fault(
            kind=kind,
            text=f"Train {self.leg.train} on {where} at {self.when(time)}: {what}.",
            trains=(self.leg.train,) if other is None else (self.leg.train, other),
            areas=(self.area.id,),
            places=(track.id,),
            time=time,
        )


def match(
    areas: Mapping[str, Area], movements: Iterable[Movement]
) -> tuple[dict[LegKey, Run], list[Fault]]:
    """The runs that can be judged, and what is wrong with the rest."""
    planned: dict[LegKey, list[Movement]] = defaultdict(list)
    for movement in movements:
        planned[movement.train, movement.area].append(movement)

    runs: dict[LegKey, Run] = {}
    faults: list[Fault] = []
    for area in areas.values():
        for leg in area.legs:
            key = leg.train, area.id
            given = planned.pop(key, [])
            defects = list(_defects(area, given))
            faults += (_malformed(key, defect) for defect in defects)
            if not defects:
                runs[key] = Run(area, leg, given[0].passages)

    for train, area_id in planned:
        lacking = "no such train runs there" if area_id in areas else "there is no such area"
        faults.append(_malformed((train, area_id), f"the plan moves it, but {lacking}"))
    return runs, faults


def _defects(area: Area, given: Sequence[Movement]) -> Iterator[str]:
    if not given:
        yield "the plan has no movement for it"
    if len(given) > 1:
        yield f"the plan has {len(given)} movements for it, and it can make only one"
    for movement in given:
        if not movement.passages:
            yield "its movement has no passages"
        for passage in movement.passages:
            if passage.track not in area.tracks:
                when = local_time(passage.enter, area.time_zone)
                yield f'at {when} it enters track "{passage.track}", which the area does not have'
        for passage in movement.passages:
            times = _times(passage)
            if min(times) < 0 or max(times) >= END_OF_CALENDAR:
                yield f"a time on track {passage.track} is before 1970 or after the year 9999"
                break


def _times(passage: Passage) -> list[int]:
    times = [passage.enter, passage.arrive, passage.leave]
    for done in passage.work:
        times += done.start, done.end
    return times


def _malformed(key: LegKey, what: str) -> Fault:
    train, area = key
    text = f"Train {train} in {area}: {what}."
    return Fault(kind=FaultKind.MALFORMED, text=text, trains=(train,), areas=(area,))
