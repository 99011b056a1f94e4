"""Stitching one train from end to end: steps 4 to 10 of Algorithm 2, with Algorithm 3."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from railstitch.model.classic import Ask, Firmness, Reply
from railstitch.model.outcome import Cut
from railstitch.model.units import MINUTE
from railstitch.orchestrator.classic.lineups import LineUps, Spot
from railstitch.orchestrator.journeys import RECEIVER, SENDER, Stage

_LONGER_BY = 2 * MINUTE
"""The paper's delta, once for each rank of priority and once more."""
_LATER_BY = 10 * MINUTE
"""The paper's delta prime."""


@dataclass(frozen=True)
class Policy:
    attempts: int = 6
    """So many longer stays are tried before a train is brought later."""
    lingering: int | None = None
    """How long a terminal's standing trains with no route yet are taken to overstay."""
    allowances: Mapping[int, int] = field(default_factory=dict)
    """By crossing: how much later than it could the train is to make it."""


class Seam:
    """Asks the train's areas in turn, and goes back whenever one changes the way in.

    Against the agreed trains its times only grow, so it gets through once they have all gone,
    unless it is on the line already.
    """

    def __init__(self, lineups: LineUps, number: int, policy: Policy) -> None:
        self._lineups, self._run, self._policy = lineups, lineups.run, policy
        self._journey = lineups.journeys.all[number]
        self._kept: dict[tuple[int, int], dict[int, Spot]] = {}
        """By area and leg: the crossings that its area has planned on."""
        self._barred: dict[int, set[str]] = defaultdict(set)
        self._only: set[int] = set()
        """The sides that are next to be offered no other track than the present one."""
        self.moved: set[int] = set()
        """The agreed journeys whose times a planner has not kept."""
        self.cut: Cut | None = None

    async def stitch(self) -> bool:
        """False if time is up, or else `cut` says why."""
        lineups, spots = self._lineups, self._lineups.spots
        while stage := next(filter(self._is_behind, self._journey.stages), None):
            if self._run.clock.is_up:
                return False
            entry, out = lineups.ends(stage)
            if out is not None:
                allowance = self._policy.allowances.get(out, 0)
                self._postpone(out, lineups.soonest_exit(stage) + allowance)
            is_terminal = stage.area in lineups.terminals
            reply = await (self._route(stage) if is_terminal else self._plan(stage))
            if reply.cut is not None:
                if not self._try_other_tracks(entry, out):
                    return False
                continue
            self._only -= set(self._sides(entry, out))
            heard = lineups.heard(stage.area, reply)
            self.moved |= lineups.moved(heard)
            if entry is not None and heard[entry].track != spots[entry].track:
                # Each side in turn must try the other's track, or neither might ever give way.
                self._only |= {2 * entry + SENDER, 2 * entry + RECEIVER}
            kept = self._kept[stage.area, stage.leg] = {
                crossing: heard[crossing] for crossing in (entry, out) if crossing is not None
            }
            for crossing, spot in kept.items():
                spots[crossing] = spot
        return True

    def _is_behind(self, stage: Stage) -> bool:
        """Whether the area has yet to plan on the leg's present crossings."""
        kept = self._kept.get((stage.area, stage.leg))
        return kept is None or any(self._lineups.spots[at] != spot for at, spot in kept.items())

    async def _plan(self, stage: Stage) -> Reply:
        reply = await self._lineups.plan(stage.area, self._ask(stage))
        self._hear(reply)
        return reply

    async def _route(self, stage: Stage) -> Reply:
        """Route the train through a terminal, adjusting its times until it fits."""
        lineups = self._lineups
        entry, out = lineups.ends(stage)
        floor = 0 if out is None else lineups.spots[out].time
        want, attempts = max(floor, lineups.soonest_exit(stage)), 0
        while True:
            ask = self._ask(stage)._replace(want=want)
            reply = await lineups.links[stage.area].route(ask, self._policy.lingering)
            self._hear(reply)
            self._run.end_round()
            if reply.cut is None or reply.is_final or self._run.clock.is_up:
                return reply
            self._only -= set(self._sides(None, out))
            if attempts < self._policy.attempts or entry is None:
                want += _LONGER_BY * (1 + self._journey.priority)
                attempts += 1
            else:
                self._postpone(entry, lineups.spots[entry].time + _LATER_BY)
                want, attempts = max(floor, lineups.soonest_exit(stage)), 0

    def _ask(self, stage: Stage) -> Ask:
        ask, spots = Ask(stage.leg, Firmness.PROPOSED), self._lineups.spots
        entry, out = self._lineups.ends(stage)
        if entry is not None:
            ask = ask._replace(
                entry=spots[entry].time, entry_tracks=self._tracks(2 * entry + RECEIVER)
            )
        if out is not None:
            ask = ask._replace(want=spots[out].time, exit_tracks=self._tracks(2 * out + SENDER))
        return ask

    def _tracks(self, side: int) -> tuple[str, ...]:
        tracks = tuple(
            each for each in self._lineups.tracks(side // 2) if each not in self._barred[side // 2]
        )
        return tracks[:1] if side in self._only else tracks

    def _try_other_tracks(self, entry: int | None, out: int | None) -> bool:
        """An area has refused. If it was held to a track, that track is given up."""
        for side in self._sides(entry, out):
            if side in self._only:
                crossing, (refused, *_) = side // 2, self._tracks(side)
                self._only -= {2 * crossing + SENDER, 2 * crossing + RECEIVER}
                if len(self._tracks(side)) > 1:
                    self._barred[crossing].add(refused)
                    return True
        return False

    def _sides(self, entry: int | None, out: int | None) -> list[int]:
        """An area's own sides of a leg's crossings."""
        return ([] if out is None else [2 * out + SENDER]) + (
            [] if entry is None else [2 * entry + RECEIVER]
        )

    def _postpone(self, crossing: int, time: int) -> None:
        spot = self._lineups.spots[crossing]
        self._lineups.spots[crossing] = spot._replace(time=max(time, spot.time))

    def _hear(self, reply: Reply) -> None:
        if reply.cut is not None:
            self.cut = reply.cut
            self._run.hear_cut(reply.cut)
