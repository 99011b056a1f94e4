"""A territory whose desk keeps its own planner. Nothing that it answers is used unchecked."""

import threading
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

from railstitch.area.railway.shares import checked_share
from railstitch.area.railway.source import RailwaySource
from railstitch.checks.verdict import UnsafePlanError
from railstitch.checks.wording import local_time
from railstitch.model.answers import Share
from railstitch.model.area import Area
from railstitch.model.classic import Ask, Firmness, PlannerError, Reply
from railstitch.model.outcome import Cut, Reason
from railstitch.model.outline import LegTerms, Outline
from railstitch.model.plan import Movement
from railstitch.model.running import run_time
from railstitch.model.trains import Leg
from railstitch.model.units import KILOMETRE

_MOST_FAULTS = 3
_LONGEST_FAULT = 400
"""A fault quotes the planner's ids, and must fit in a gRPC status."""


class Remote(Protocol):
    """The way to a desk's own planner."""

    address: str

    def plan(
        self,
        area: str,
        run: str,
        trains: Sequence[tuple[str, Ask, LegTerms]],
        *,
        seconds: float,
        patience: float,
        stop: threading.Event,
    ) -> Sequence[Movement] | None:
        """None if it finds no plan. Raises PlannerError if it does not answer."""


class OutsideSource(RailwaySource):
    """The folder is still read, for the trains' outlines and for the check."""

    def __init__(self, area: Area, remote: Remote) -> None:
        super().__init__(area)
        self.remote = remote

    def outline(self) -> Outline:
        return replace(super().outline(), has_own_planner=True)


class OutsidePlanner:
    """Lasts for one run."""

    def __init__(
        self, source: OutsideSource, terms: Sequence[LegTerms], stop: threading.Event
    ) -> None:
        self._area, self._remote, self._terms, self._stop = source.area, source.remote, terms, stop
        self._paces = [leg.paces for leg in source.outline().legs]
        self._run = uuid.uuid4().hex
        self._share: Share | None = None

    def plan(self, asks: Sequence[Ask], seconds: float, patience: float) -> Reply:
        """Raises PlannerError if the planner is absent, silent or wrong."""
        area = self._area
        trains = [(area.legs[ask.leg].train, ask, self._terms[ask.leg]) for ask in asks]
        movements = self._remote.plan(
            area.id, self._run, trains, seconds=seconds, patience=patience, stop=self._stop
        )
        if movements is None:
            proposed = [train for train, ask, _ in trains if ask.firmness is Firmness.PROPOSED]
            named = tuple(proposed or (train for train, _, _ in trains))
            place = "the boundaries"
            cut = Cut(reason=Reason.TIME_WINDOW, trains=named, areas=(area.id,), place=place)
            return Reply(cut=cut, is_final=True)
        try:
            share = checked_share(area, self._terms, movements)
        except UnsafePlanError as error:
            raise self._wrong("fails the check", str(error).splitlines()) from None
        if faults := list(self._departures(asks, share)):
            raise self._wrong("is not what was asked for", faults)
        self._share = share
        return Reply(share.gates)

    def finish(self) -> Share:
        if self._share is None:
            raise PlannerError(self._remote.address, "has given no plan.")
        return self._share

    def _wrong(self, what: str, faults: Sequence[str]) -> PlannerError:
        more = [f"And {len(faults) - _MOST_FAULTS} more."] if len(faults) > _MOST_FAULTS else []
        lines = [
            f"gave a plan that {what}:",
            *(each[:_LONGEST_FAULT] for each in faults[:_MOST_FAULTS]),
            *more,
        ]
        return PlannerError(self._remote.address, "\n  ".join(lines))

    def _departures(self, asks: Sequence[Ask], share: Share) -> Iterator[str]:
        """What the area's own check cannot know to be wrong, as it concerns the neighbours."""
        gates = {each.gate: each for each in share.gates}
        movements = {each.train: each for each in share.plan.movements}
        for ask in asks:
            leg = self._area.legs[ask.leg]
            for side, (does, time, tracks) in enumerate(
                [("enters", ask.entry, ask.entry_tracks), ("leaves", ask.want, ask.exit_tracks)]
            ):
                if (gate := gates.get(2 * ask.leg + side)) is None:
                    continue
                train = f"Train {leg.train} {does}"
                if gate.track not in tracks:
                    yield f"{train} by boundary track {gate.track}, not {' or '.join(tracks)}."
                elif time is not None and gate.time < time:
                    made, asked = (local_time(t, self._area.time_zone) for t in (gate.time, time))
                    yield f"{train} at {made}, but may not before {asked}."
                elif not side and not self._clears(
                    leg, movements[leg.train], self._paces[ask.leg][gate.track]
                ):
                    yield f"{train}, and then keeps its tail outside for too long."

    def _clears(self, leg: Leg, movement: Movement, pace: int) -> bool:
        """Whether the tail comes in at the pace that the area behind has been promised."""
        entry, distance = movement.passages[0].enter, 0
        for passage in movement.passages:
            track = self._area.tracks[passage.track]
            if distance + track.length >= leg.length:
                inside = passage.enter + run_time(leg, track, leg.length - distance)
                return (inside - entry) * KILOMETRE <= leg.length * pace
            distance += track.length
            if (passage.leave - entry) * KILOMETRE > distance * pace:
                return False
        return leg.leaves_by is None
