"""An area's side of one planning run. It takes and gives plain values."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from railstitch.area.alone import as_projected
from railstitch.area.gates import gate_times
from railstitch.area.limits import require_countable
from railstitch.area.obstacles import cut_from
from railstitch.area.source import Source
from railstitch.engine.blocking import in_the_way
from railstitch.engine.boundaries import BoundedBoard, Ends
from railstitch.engine.clock import Clock
from railstitch.engine.deadlocks import must_leave_first
from railstitch.engine.kernel.ticks import TICKS
from railstitch.engine.kernel.ways import Words
from railstitch.engine.problem import Cost, Problem, Schedule, cost_of
from railstitch.engine.result import Obstacle, Result
from railstitch.engine.solve import solve
from railstitch.model.answers import Blockage, GateTime, Lag, Precedence, Proofs, Share, Stance
from railstitch.model.outcome import Cut
from railstitch.model.outline import LegTerms

_MOVES_A_LEG_ALONE = 10


class Negotiator:
    def __init__(self, source: Source, terms: Sequence[LegTerms], seed: int, trials: int) -> None:
        self._source, self._terms, self._seed, self._trials = source, terms, seed, trials
        self._outline = source.outline()
        self.piece = source.piece(terms)
        require_countable(self.piece.problem, self._outline.area)
        self.stop = threading.Event()
        """Set it to cut short what the area is working out."""
        self.own_schedule: Schedule | None = None
        """What the desk planned alone."""

    @cached_property
    def _board(self) -> BoundedBoard:
        ends, guides = [], {}
        legs = zip(self.piece.gates, self._outline.legs, self._terms, strict=True)
        for index, (gates, leg, terms) in enumerate(legs):
            entries = _numbered(gates.entries, leg.paces)
            ends.append(Ends(entries, _numbered(gates.exits, terms.paces or ())))
            if gates.exits:
                guides[index] = Cost(*terms.guide)
        problem = self.piece.problem
        board = BoundedBoard(problem, ends, guides, seed=self._seed, trials=self._trials)
        if board.problem.trains:
            board.find_refuges()
        return board

    def plan_alone(self, seconds: float) -> Stance:
        """Plan from the desk's projections, and take that plan as the starting point."""
        problem = as_projected(self.piece, self._outline.legs, self._terms)
        moves = _MOVES_A_LEG_ALONE * len(problem.trains)
        result = self._solve(problem, seconds, moves)
        if result.schedule is None or not self._board.load(result.schedule):
            obstacle = result.obstacle or Obstacle(kind="window", trains=(), resources=())
            return Stance(cut=self._cut(obstacle))
        self.own_schedule = result.schedule
        entries = {
            2 * leg: path[0].time * TICKS + path[0].order
            for leg, path in enumerate(result.schedule)
            if self.piece.gates[leg].entries
        }
        return self.propose(entries, ())

    def resume(self, schedule: Schedule) -> Stance:
        """Take an earlier plan as the starting point. Legs with no path are left out."""
        if not self._board.load(schedule):
            return Stance(cut=self._cut(Obstacle(kind="window", trains=(), resources=())))
        floors = {
            2 * leg + side: path[-side].time * TICKS
            for leg, (path, gates) in enumerate(zip(schedule, self.piece.gates, strict=True))
            for side, tracks in enumerate((gates.entries, gates.exits))
            if path and tracks
        }
        return self.propose(floors, ())

    def best(self) -> Schedule:
        """Of the plans that were agreed."""
        return self._board.best_schedule()()

    def propose(self, floors: Mapping[int, int], withdrawn: Iterable[int]) -> Stance:
        refusal = self._board.propose(floors, withdrawn)
        if refusal is not None:
            return Stance(cut=self._cut(refusal), legs=refusal.trains)
        return Stance(lags=tuple(Lag(*lag) for lag in self._board.lags()))

    def set_out(self) -> bool:
        """Forget the plan: only the standing trains remain. False if even they clash."""
        return self._board.set_out(self._board.standing)

    def obey(self, request: Words) -> Words:
        return self._board.obey(request)

    def blockage(self, leg: int) -> Blockage:
        """Why the last offer, which was for this leg, found no way."""
        others, resources = in_the_way(self._board, leg)
        obstacle = Obstacle(
            kind="deadlock" if others else "window",
            trains=(leg, *others),
            resources=tuple(resources),
        )
        return Blockage(self._cut(obstacle), tuple(others))

    def prove(self, suspects: Iterable[Precedence], seconds: float) -> Proofs:
        """Whether the area has no plan whenever its trains come, and which suspicions are right."""
        problem, clock = self.piece.problem, Clock(seconds, self.stop)
        precedences = tuple(
            each
            for each in suspects
            if not clock.is_up
            and each.standing in self._board.standing
            and must_leave_first(problem.trains[each.standing], problem.trains[each.visitor])
        )
        result = self._solve(problem, clock.left, moves=0)
        proof = result.obstacle if result.status == "infeasible" else None
        return Proofs(self._cut(proof, always=True) if proof else None, precedences)

    def finish(self, schedule: Schedule | None) -> Share:
        """The best plan that was agreed, or the given one, checked."""
        if schedule is None:
            schedule = self.best()
        gates: list[GateTime] = []
        for leg, (path, ends) in enumerate(zip(schedule, self.piece.gates, strict=True)):
            gates += gate_times(leg, ends, path)
        plan = self._source.plan(self._terms, schedule)
        return Share(plan, cost_of(self.piece.problem, schedule), tuple(gates))

    def _solve(self, problem: Problem, seconds: float, moves: int) -> Result:
        seed, stop = self._seed, self.stop
        return solve(problem, time_limit=seconds, seed=seed, moves=moves, workers=1, stop=stop)

    def _cut(self, obstacle: Obstacle, *, always: bool = False) -> Cut:
        outline = self._outline
        problem = self.piece.problem
        return cut_from(obstacle, problem, areas=[outline.area], kind=outline.kind, always=always)


def _numbered(tracks: Mapping[int, str], offered: Iterable[str]) -> dict[int, int]:
    """Both sides number a leg's boundary tracks alike: those that it may enter by, in order."""
    numbers = {track: number for number, track in enumerate(sorted(offered))}
    return {operation: numbers[track] for operation, track in tracks.items()}
