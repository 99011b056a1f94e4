"""The line-ups as the orchestrator holds them, and the questions that they make."""

from collections.abc import Mapping
from typing import NamedTuple

from railstitch.model.area import AreaKind
from railstitch.model.classic import Ask, Firmness, Reply
from railstitch.orchestrator.classic.link import ClassicLink
from railstitch.orchestrator.journeys import Stage
from railstitch.orchestrator.run import Run


class Spot(NamedTuple):
    """A crossing's place in its line-up."""

    time: int
    track: str


class LineUps:
    def __init__(self, run: Run) -> None:
        self.run, self.journeys = run, run.journeys
        self.links = [ClassicLink(link, run.clock) for link in run.links]
        kinds = [outline.kind for outline in run.journeys.outlines]
        self.terminals = [area for area, kind in enumerate(kinds) if kind is AreaKind.TERMINAL]
        self.territories = [area for area, kind in enumerate(kinds) if kind is AreaKind.TERRITORY]
        self.spots = [
            Spot(leg.entry, min(leg.paces))
            for leg in map(run.journeys.entered, range(run.journeys.crossing_count))
        ]
        """By crossing. At first they are the projections of the desks that take the trains."""
        self.held: dict[int, int] = {}
        """By crossing: the time before which the conflict refiner will not have it."""
        self.agreed: dict[int, int] = {}
        """The journeys that are stitched, each with its turn."""

    def ends(self, stage: Stage) -> tuple[int | None, int | None]:
        """The crossings by which a leg comes and goes."""
        side_at = self.journeys.side_at[stage.area]
        first, last = (side_at.get(2 * stage.leg + side) for side in (0, 1))
        return None if first is None else first // 2, None if last is None else last // 2

    def tracks(self, crossing: int) -> tuple[str, ...]:
        """All that the train may take, its present one first."""
        present = self.spots[crossing].track
        return present, *sorted(set(self.journeys.entered(crossing).paces) - {present})

    def soonest_exit(self, stage: Stage) -> int:
        """Eq. 1: the entry, the unimpeded run, and the work and dwell."""
        entry, leg = self.ends(stage)[0], stage.outline
        start = leg.entry if entry is None else self.spots[entry].time
        return max(start + leg.least_time, leg.earliest_exit)

    def heard(self, area: int, reply: Reply) -> dict[int, Spot]:
        """By crossing."""
        side_at = self.journeys.side_at[area]
        return {side_at[gate] // 2: Spot(time, track) for gate, track, time in reply.gates}

    def moved(self, heard: Mapping[int, Spot]) -> set[int]:
        """The agreed journeys that an area now has otherwise."""
        differing = (crossing for crossing, spot in heard.items() if spot != self.spots[crossing])
        return self.agreed.keys() & map(self.journeys.journey_over, differing)

    async def plan(self, area: int, proposed: Ask | None = None) -> Reply:
        """Call a territory's planner, with the agreed trains first and then the proposed one."""
        ranked = []
        for leg, outline in enumerate(self.journeys.outlines[area].legs):
            number = self.journeys.place_of[area, leg][0]
            if proposed is not None and leg == proposed.leg:
                ranked.append(((1, 0), proposed))
            elif number in self.agreed:
                ranked.append(((0, self.agreed[number]), self.as_agreed(Stage(area, leg, outline))))
            else:
                priority = self.journeys.all[number].priority
                ranked.append(((2, priority), self._as_projected(Stage(area, leg, outline))))
        return await self.links[area].plan(ask for _, ask in sorted(ranked))

    def as_agreed(self, stage: Stage) -> Ask:
        ask = Ask(stage.leg, Firmness.AGREED)
        entry, out = (None if each is None else self.spots[each] for each in self.ends(stage))
        if entry is not None:
            ask = ask._replace(entry=entry.time, entry_tracks=(entry.track,))
        if out is not None:
            ask = ask._replace(want=out.time, exit_tracks=(out.track,))
        return ask

    def _as_projected(self, stage: Stage) -> Ask:
        ask = Ask(stage.leg, Firmness.PROJECTED)
        entry, out = self.ends(stage)
        if entry is not None:
            ask = ask._replace(entry=self.spots[entry].time, entry_tracks=self.tracks(entry))
        if out is not None:
            ask = ask._replace(want=self.held.get(out), exit_tracks=self.tracks(out))
        return ask
