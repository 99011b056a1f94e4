"""Services as trains with calls, and the turns between them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from railstitch.model.layout import Track
from railstitch.model.suburban.network import Network
from railstitch.model.timetable import Call, Formation
from railstitch.model.trains import Leg, TrainClass
from railstitch.model.units import CENTS
from railstitch.timetable.corridor.layout import Layout
from railstitch.timetable.corridor.sections import TRAIN_LENGTH, entry_for
from railstitch.timetable.corridor.visits import Journeys, Visit

SUBURBAN = TrainClass(id="suburban", name="Suburban", priority=1, delay_cost=0)
"""Only lateness at stations costs anything."""

_CHANGE_COST = 1 * CENTS
"""For another platform than the published one: as much as a minute's slight lateness."""


@dataclass(frozen=True)
class Trains:
    journeys: Journeys
    network: Network
    layout: Layout
    day_start: int

    def legs(self) -> Iterator[Leg]:
        return map(self._leg, self.journeys.values())

    def formations(self) -> Iterator[Formation]:
        for end in (visits[-1] for visits in self.journeys.values()):
            if start := end.turns_into:
                between = start.timing.depart - end.timing.arrive
                yield Formation(
                    track=self._tracks(end)[0].id,
                    arriving=(end.service.id,),
                    leaving=(start.service.id,),
                    duration=min(between, self.network.stations[end.station].turnaround),
                )

    def _leg(self, visits: Sequence[Visit]) -> Leg:
        first, last = visits[0], visits[-1]
        going, coming = self.layout.direction(first.stop.line), self.layout.direction(last.line_in)
        assert going is not None
        assert coming is not None
        depart = self.day_start + first.timing.depart
        return Leg(
            train=first.service.id,
            train_class=SUBURBAN.id,
            length=TRAIN_LENGTH,
            direction=going,
            origins=frozenset(track.near_end(going) for track in self._tracks(first)),
            destinations=frozenset(track.far_end(coming) for track in self._tracks(last)),
            entry=depart if first.is_formed else entry_for(depart),
            calls=tuple(self._call(visit) for visit in visits if not visit.is_formed),
            starts_on=self._tracks(first)[0].id if first.is_formed else None,
            ends_on=self._tracks(last)[0].id if last.turns_into else None,
        )

    def _tracks(self, visit: Visit) -> list[Track]:
        """A turn is tied to its platform."""
        is_tied = visit.is_formed or visit.turns_into
        names = (visit.track,) if is_tied and visit.track else visit.tracks
        return [self.layout.track(visit, name) for name in names]

    def _call(self, visit: Visit) -> Call:
        """Where a train runs through, its call only keeps it to its pattern's tracks."""
        tracks, timing = self._tracks(visit), visit.timing
        coming, going = self.layout.direction(visit.line_in), self.layout.direction(visit.stop.line)
        reverses = None not in (coming, going) and coming is not going
        halts = visit.stop.halts or reverses or None in (coming, going)
        is_known = timing.platform in self.network.stations[visit.station].platforms
        published = (
            self.layout.track(visit, timing.platform).id if timing.platform and is_known else None
        )
        return Call(
            at=self.layout.nodes[tracks[0].start].place,
            tracks=frozenset(track.id for track in tracks),
            arrival=self.day_start + timing.arrive if halts and coming else None,
            departure=self.day_start + timing.depart if halts and going else None,
            stop=(visit.stop.least_dwell if coming and going else 0) if halts else None,
            reverses=reverses,
            platform=published,
            change_cost=_CHANGE_COST if published and len(tracks) > 1 else 0,
        )
