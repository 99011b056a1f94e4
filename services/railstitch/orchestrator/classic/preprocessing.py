"""Algorithm 1: line-ups that fit each other, with no regard to the ways through the terminals."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from railstitch.model.outcome import Cut, Mismatch, Phase, Reason
from railstitch.orchestrator.classic.lineups import LineUps, Spot
from railstitch.orchestrator.journeys import RECEIVER, SENDER, Journeys
from railstitch.orchestrator.run import together

_MOST_SWEEPS = 4
_SHARE_OF_TIME = 0.25
"""Nothing makes the sweeps settle, so what they leave after so long is left to stitching."""


class PreProcessing:
    def __init__(self, lineups: LineUps) -> None:
        self._lineups, self._run, self._journeys = lineups, lineups.run, lineups.journeys
        self._sides: dict[int, Spot] = {}
        """What the territories said last, by side."""
        self._separations: dict[int, int] = {}

    async def plan_alone(self) -> bool:
        """Each territory plans from its projections. False if one of them finds no plan."""
        lineups, run = self._lineups, self._run
        await together(
            [*map(self._prepare, lineups.terminals), *map(self._plan, lineups.territories)]
        )
        if run.obstacles:
            return False
        run.mismatches = list(self._mismatches())
        run.mismatches_left = len(run.mismatches)
        run.enter(Phase.MATCHING)
        return True

    async def sweep(self) -> None:
        """Plan the territories from the outside in and out again, until no conflict is left."""
        run, rings = self._run, _rings(self._journeys, self._lineups.territories)
        until = run.clock.elapsed + _SHARE_OF_TIME * run.clock.left
        self._fit()
        for _ in range(_MOST_SWEEPS):
            for ring in (*rings[1:], *rings[-2::-1]) if len(rings) > 1 else rings:
                if run.clock.elapsed < until:
                    await together(map(self._plan, ring))
                    self._fit()
            conflicts = self._refine()
            run.end_round()
            if not conflicts or run.clock.elapsed >= until:
                break
        run.obstacles = []

    async def _prepare(self, area: int) -> None:
        self._separations[area] = await self._lineups.links[area].prepare()

    async def _plan(self, area: int) -> None:
        reply = await self._lineups.plan(area)
        if reply.cut is not None:
            self._run.hear_cut(reply.cut)
            self._run.obstacles.append(reply.cut)
        for gate, track, time in reply.gates:
            self._sides[self._journeys.side_at[area][gate]] = Spot(time, track)

    def _mismatches(self) -> Iterator[Mismatch]:
        """A terminal plans nothing alone: it expects its projections, on any track."""
        for journey in self._journeys.all:
            for crossing, stage in enumerate(journey.stages[:-1], journey.first_crossing):
                sent, taken = (self._sides.get(2 * crossing + role) for role in (SENDER, RECEIVER))
                projected = self._lineups.spots[crossing]
                track = (sent or taken or projected).track
                sent = sent or Spot(self._lineups.soonest_exit(stage), track)
                taken = taken or Spot(projected.time, track)
                if sent != taken:
                    yield Mismatch(
                        sent=self._journeys.crossing(crossing, sent.track, sent.time),
                        expected=self._journeys.crossing(crossing, taken.track, taken.time),
                    )

    def _fit(self) -> None:
        """Carry each train's exits on to its next entries, by Eq. 1 where a terminal is between."""
        lineups = self._lineups
        for journey in self._journeys.all:
            for crossing, stage in enumerate(journey.stages[:-1], journey.first_crossing):
                sent, taken = (self._sides.get(2 * crossing + role) for role in (SENDER, RECEIVER))
                time = lineups.soonest_exit(stage)
                if sent is not None:
                    entry = self._sides.get(2 * (crossing - 1) + RECEIVER)
                    is_stale = (
                        crossing > journey.first_crossing
                        and entry is not None
                        and entry.time < lineups.spots[crossing - 1].time
                    )
                    time = time if is_stale else sent.time
                time = max(time, lineups.held.get(crossing, time))
                track = (sent or taken or lineups.spots[crossing]).track
                lineups.spots[crossing] = Spot(time, track)

    def _refine(self) -> int:
        """The conflict refiner. Gives how many fitting times and separations did not hold."""
        lineups, journeys = self._lineups, self._journeys
        conflicts = sum(
            side % 2 == RECEIVER and spot.time < lineups.spots[side // 2].time
            for side, spot in self._sides.items()
        )
        for (area, boundary, _), crossings in self._at_terminals().items():
            times = {crossing: lineups.spots[crossing].time for crossing in crossings}
            while pair := _too_close(times, self._separations[area]):
                first, held = sorted(
                    pair, key=lambda each: journeys.all[journeys.journey_over(each)].priority
                )
                lineups.held[held] = times[held] = times[first] + self._separations[area]
                trains = tuple(journeys.entered(each).train for each in (held, first))
                place = journeys.chart.boundaries[boundary].name
                self._run.hear_cut(
                    Cut(reason=Reason.SINGLE_TRACK, trains=trains, areas=(), place=place)
                )
                conflicts += 1
        self._fit()
        return conflicts

    def _at_terminals(self) -> dict[tuple[int, str, str], list[int]]:
        """The crossings, by terminal, boundary and track."""
        found = defaultdict(list)
        for area in self._lineups.terminals:
            for crossing in (side // 2 for side in self._journeys.side_at[area].values()):
                boundary = self._journeys.entered(crossing).enters_by or ""
                found[area, boundary, self._lineups.spots[crossing].track].append(crossing)
        return found


def _too_close(times: Mapping[int, int], separation: int) -> tuple[int, int] | None:
    pairs = pairwise(sorted(times, key=times.__getitem__))
    return next(((a, b) for a, b in pairs if times[b] - times[a] < separation), None)


def _rings(journeys: Journeys, territories: Sequence[int]) -> list[list[int]]:
    """The territories, from those with the fewest neighbours inwards."""
    chart = journeys.chart
    joined = [{chart.areas.index(id) for id in each.areas} for each in chart.boundaries.values()]
    left, rings = set(range(len(chart.areas))), []
    while left:
        degree = {area: sum(area in pair and pair <= left for pair in joined) for area in left}
        outermost = {area for area in left if degree[area] <= max(1, min(degree.values()))}
        left -= outermost
        if ring := [area for area in territories if area in outermost]:
            rings.append(ring)
    return rings
