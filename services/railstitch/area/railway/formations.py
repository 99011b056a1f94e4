"""Turns, couplings and splits, as links between trains.

The first train to arrive holds the track for them all, until the last has left it. The others make
no claim on it, and are linked to each other where they would have taken it and given it up.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from railstitch.area.railway.graph import LegGraph
from railstitch.area.railway.resources import Resources
from railstitch.engine.problem import Claim, Link, Operation
from railstitch.model.area import Area
from railstitch.model.errors import InputError, Mistake
from railstitch.model.timetable import Formation
from railstitch.model.trains import Leg

_Moment = tuple[int, int, int]
"""A train, one of its operations, and the seconds after that starts."""


def link_formations(
    area: Area, resources: Resources, graphs: Sequence[LegGraph], trains: Sequence[list[Operation]]
) -> list[Link]:
    """Changes the trains' operations, which are in the order of the area's legs."""
    numbers = {leg.train: number for number, leg in enumerate(area.legs)}
    for formation in area.formations:
        _refuse_staying(area, area.legs[numbers[formation.arriving[0]]])
    tracks = [_Track(area, resources, each, numbers, graphs, trains) for each in area.formations]
    # A train may leave a track and come back to it: its leaving is taken out first.
    cleared = [[list(track.give_up(train)) for train in track.leaving] for track in tracks]
    return [link for each in zip(tracks, cleared, strict=True) for link in each[0].links(each[1])]


def _refuse_staying(area: Area, leg: Leg) -> None:
    """One holder would hand the track to the next with no separation between them."""
    if area.separation and leg.starts_on == leg.ends_on and not any(c.reverses for c in leg.calls):
        cause = (
            f"train {leg.train} stays on track {leg.ends_on} from one formation to the next, which "
            "cannot be planned. Let it leave the track between them, or make the two one formation."
        )
        raise InputError([Mistake(f"{area.id}/formations.csv", cause)])


class _Track:
    def __init__(
        self,
        area: Area,
        resources: Resources,
        formation: Formation,
        numbers: dict[str, int],
        graphs: Sequence[LegGraph],
        trains: Sequence[list[Operation]],
    ) -> None:
        self._graphs, self._trains = graphs, trains
        self._duration, self._separations = formation.duration, resources.separations
        self._arriving = [numbers[train] for train in formation.arriving]
        self.leaving = [numbers[train] for train in formation.leaving]
        self._own = resources.of_circuit(formation.track)
        track, legs = area.tracks[formation.track], area.legs
        self._held = {
            resource
            for train in (*self._arriving, *self.leaving)
            for resource in resources.of_block(legs[train], track, 0)
        }

    def links(self, cleared: Sequence[Sequence[_Moment]]) -> Iterator[Link]:
        """`cleared` is what `give_up` gave for each leaving train."""
        for before, train in pairwise(self._arriving):
            yield from _ordered(self._ends(before), list(self._take(train)))
        ready = [self._ends(self._arriving[-1], self._duration), *cleared]
        for train, moments in zip(self.leaving, ready, strict=False):
            yield from _ordered(moments, [(train, each, 0) for each in self._graphs[train].entries])
        release = self._hold()
        for moments in cleared:
            yield from _ordered(moments, [release])

    def give_up(self, train: int) -> Iterator[_Moment]:
        """Takes out a leaving train's first use of the track. Gives when that would have ended."""
        operations, separation = self._trains[train], self._separations[self._own]
        on_it = set(self._graphs[train].entries)
        for index, operation in enumerate(operations):
            if index in on_it and (claim := self._strip(operations, index)):
                if claim.from_start:
                    yield train, index, claim.end - separation
                    continue
                for following in operation.successors:
                    if any(each[:2] == (self._own, 0) for each in operations[following].claims):
                        on_it.add(following)
                    else:
                        yield train, following, claim.end - separation

    def _take(self, train: int) -> Iterator[_Moment]:
        """Takes out a later arrival's use of the track. Gives when that would have begun."""
        for index in range(len(self._trains[train])):
            if claim := self._strip(self._trains[train], index):
                yield train, index, claim.begin

    def _strip(self, operations: list[Operation], index: int) -> Claim | None:
        claims = operations[index].claims
        kept = tuple(claim for claim in claims if claim.resource not in self._held)
        operations[index] = operations[index]._replace(claims=kept)
        return next((claim for claim in claims if claim.resource == self._own), None)

    def _ends(self, train: int, after: int = 0) -> list[_Moment]:
        return [(train, index, after) for index in self._graphs[train].exits]

    def _hold(self) -> _Moment:
        """Has the first arrival stay on the track until one more operation starts."""
        train = self._arriving[0]
        operations = self._trains[train]
        held = tuple(Claim(each, 0, self._separations[each]) for each in sorted(self._held))
        for index in self._graphs[train].exits:
            operations[index] = operations[index]._replace(
                successors=(len(operations),), claims=held
            )
        operations.append(Operation(0))
        return train, len(operations) - 1, 0


def _ordered(firsts: Sequence[_Moment], seconds: Sequence[_Moment]) -> Iterator[Link]:
    for (train, index, offset), (other, then, later) in product(firsts, seconds):
        yield Link(train, index, other, then, offset - later)
