"""Matching the desks' own plans: boundary times go out, lags and cuts come back.

Where a cut shows that the desks' choices cannot all stand, one of its trains is withdrawn, to be
routed again across the areas afterwards.
"""

from collections.abc import Iterable, Sequence

from railstitch.engine.kernel.ticks import NONE, TICKS
from railstitch.model.answers import Lag, Stance
from railstitch.model.outcome import Cut, Mismatch, Phase, Reason
from railstitch.orchestrator.lags import earliest_times
from railstitch.orchestrator.run import Run, together

_MOST_ROUNDS = 40


class _StandingTrainsClash(Exception):
    """A cut has only trains that cannot be withdrawn, as they are on the line already."""


class Matching:
    """`absent` are the journeys that are in no area's plan."""

    def __init__(self, run: Run, absent: Iterable[int] = ()) -> None:
        self._run, self._journeys = run, run.journeys
        self.withdrawn = set(absent)
        self.all_planned_alone = False
        self.sides: dict[int, Lag] = {}
        """What each side of each crossing said last."""
        self._lags: dict[tuple[int, int], int] = {}
        self._to_withdraw: list[list[int]] = [[] for _ in run.links]

    async def match(self, stances: Sequence[Stance]) -> bool:
        """True if the trains that were not withdrawn now have matching line-ups."""
        run = self._run
        for area, stance in enumerate(stances):
            self._hear_lags(area, stance.lags)
        run.mismatches = [self._mismatch(crossing) for crossing in self._disputed(TICKS)]
        run.mismatches_left = len(run.mismatches)
        run.enter(Phase.MATCHING)
        self.all_planned_alone = all(stance.cut is None for stance in stances)
        try:
            return self.all_planned_alone and await self._exchange()
        except _StandingTrainsClash:
            return False

    async def _exchange(self) -> bool:
        run = self._run
        for crossing in self._crossings():
            if self.sides[2 * crossing].track != self.sides[2 * crossing + 1].track:
                self._withdraw_one(self._cut(Reason.BOUNDARY_TRACK, [crossing]), [crossing])
        for _ in range(_MOST_ROUNDS):
            if not self._disputed(1) and not any(self._to_withdraw):
                return True
            if run.clock.is_up:
                break
            await self._propose(self._line_ups())
            run.mismatches_left = len(self._disputed(TICKS)) + self.crossings_withdrawn
            run.end_round()
        return False

    def _line_ups(self) -> dict[int, int]:
        while True:
            floors = {
                crossing: max(self.sides[2 * crossing].time, self.sides[2 * crossing + 1].time)
                for crossing in self._crossings()
            }
            times, cycle = earliest_times(floors, self._lags)
            if not cycle:
                return times
            self._withdraw_one(self._cut(Reason.OPPOSITE_ORDERS, cycle), cycle)

    async def _propose(self, times: dict[int, int]) -> None:
        if any(self._to_withdraw):
            self._lags.clear()  # They may have run through a train that is now gone.
        stances = await together(
            link.propose(
                {gate: times[side // 2] for gate, side in gates.items() if side // 2 in times},
                withdrawn,
            )
            for link, gates, withdrawn in zip(
                self._run.links, self._journeys.side_at, self._to_withdraw, strict=True
            )
        )
        for area, stance in enumerate(stances):
            if stance.cut is None:
                self._to_withdraw[area] = []
                self._hear_lags(area, stance.lags)
        for area, stance in enumerate(stances):
            self._hear_cut(area, stance)

    def _hear_lags(self, area: int, lags: Iterable[Lag]) -> None:
        side_at = self._journeys.side_at[area]
        for lag in lags:
            self.sides[side_at[lag.gate]] = lag
            if lag.source != NONE:
                pair = side_at[lag.source] // 2, side_at[lag.gate] // 2
                self._lags[pair] = max(lag.ticks, self._lags.get(pair, lag.ticks))

    def _hear_cut(self, area: int, stance: Stance) -> None:
        if stance.cut is not None:
            self._run.hear_cut(stance.cut)
            self._withdraw([self._journeys.place_of[area, leg][0] for leg in stance.legs])

    def _withdraw_one(self, cut: Cut, crossings: Sequence[int]) -> None:
        involved = [self._journeys.journey_over(crossing) for crossing in crossings]
        if self.withdrawn.isdisjoint(involved):
            self._run.hear_cut(cut)
            self._withdraw(sorted(involved, key=lambda each: -self._journeys.all[each].priority))

    def _withdraw(self, candidates: Iterable[int]) -> None:
        """Withdraw the first of these trains that can be."""
        for number in candidates:
            if not self._journeys.all[number].is_standing:
                self._take_out(number)
                return
        raise _StandingTrainsClash

    def _take_out(self, first: int) -> None:
        """With the trains that are formed after it, which would have no track without it."""
        journeys, waiting = self._journeys, [first]
        while waiting:
            number = waiting.pop()
            if number not in self.withdrawn and not journeys.all[number].is_standing:
                self.withdrawn.add(number)
                for stage in journeys.all[number].stages:
                    self._to_withdraw[stage.area].append(stage.leg)
                waiting += (
                    each for each, after in journeys.formed_after.items() if number in after
                )

    @property
    def crossings_withdrawn(self) -> int:
        return sum(len(self._journeys.all[number].stages) - 1 for number in self.withdrawn)

    def _crossings(self) -> list[int]:
        """Those that both sides have in their plans."""
        return [
            crossing
            for crossing in range(self._journeys.crossing_count)
            if self._journeys.journey_over(crossing) not in self.withdrawn
            and 2 * crossing in self.sides
            and 2 * crossing + 1 in self.sides
        ]

    def _disputed(self, ticks: int) -> list[int]:
        """The crossings whose sides differ in track, or in time counted in so many ticks."""

        def view(side: int) -> tuple[int, int]:
            return self.sides[side].track, self.sides[side].time // ticks

        return [each for each in self._crossings() if view(2 * each) != view(2 * each + 1)]

    def _mismatch(self, crossing: int) -> Mismatch:
        sent, expected = (
            self._journeys.crossing(crossing, lag.track, lag.time // TICKS)
            for lag in (self.sides[2 * crossing], self.sides[2 * crossing + 1])
        )
        return Mismatch(sent=sent, expected=expected)

    def _cut(self, reason: Reason, crossings: Sequence[int]) -> Cut:
        legs = [self._journeys.entered(crossing) for crossing in crossings]
        boundaries = self._journeys.chart.boundaries
        names = (boundaries[leg.enters_by].name for leg in legs if leg.enters_by)
        return Cut(
            reason=reason,
            trains=tuple(dict.fromkeys(leg.train for leg in legs)),
            areas=(),
            place=" and ".join(dict.fromkeys(names)),
        )
