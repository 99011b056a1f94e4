"""Improving the matched plan: many moves across the areas are tried at once, round after round.

A round keeps only its best trial. The other trials that were good enough are laid again in the
next round, several at a time, on top of what was kept.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from railstitch.engine.kernel import words
from railstitch.engine.kernel.ticks import TICKS
from railstitch.engine.tuning import Tuning
from railstitch.orchestrator.run import Run
from railstitch.orchestrator.table import Move, Table
from railstitch.orchestrator.trial import Laid, Manners, Steps, Trial

TRIALS = 64

_MOST_UNIONS = 8
_MOST_SETTLING_ROUNDS = 12
_WAYS = 6
_TUNING = Tuning()
_HOPELESS = 1000
_MARGIN = 1800
_PATIENCE_A_LEG = 2000


class _Find(NamedTuple):
    """A trial that was good enough."""

    gain: float
    """By how much it was within its allowance."""
    allowance: float
    """How much dearer than the agreed plan it was allowed to be."""
    laid: Sequence[Laid]
    trial: Trial


class Improver:
    def __init__(self, run: Run, table: Table) -> None:
        self._run, self._table, self._random = run, table, run.random
        self._tuning = _TUNING
        self._legs = [len(outline.legs) for outline in run.journeys.outlines]
        self._waiting: list[_Find] = []

    async def improve(self) -> None:
        run, table = self._run, self._table
        started, span = run.clock.elapsed, run.clock.left
        rounds_left = patience = _PATIENCE_A_LEG * sum(self._legs) // TRIALS
        while rounds_left > 0 and (run.best_cost or 0) > (run.bound or 0) and not run.clock.is_up:
            mean_cost = (run.best_cost or 0) / len(run.journeys.all)
            done = (run.clock.elapsed - started) / span
            await self._round(self._tuning.temperature(mean_cost, done))
            rounds_left -= 1
            if table.agreed.cost < (run.best_cost or 0):
                table.call_it_best()
                rounds_left = patience
            run.end_round()

    async def _round(self, temperature: float) -> None:
        table = self._table
        trials: list[tuple[Trial, Steps[_Find | None]]] = []
        for finds in self._unions():
            trial = table.trial(len(trials) + 1)
            trials.append((trial, self._lay_again(trial, finds)))
        while table.suggested and len(trials) < TRIALS:
            trial = table.trial(len(trials) + 1)
            allowance = temperature * self._random.expovariate(1)
            trials.append((trial, self._try(trial, table.suggested.pop(), allowance)))
        areas = self._random.choices(
            range(len(self._legs)), self._legs, k=TRIALS - len(table.suggested)
        )
        for area, count in Counter(areas).items():
            table.ask_for_moves(area, count)
        if not trials:
            await table.flush()
        finds = [find for find in await table.play(trials) if find is not None]
        self._random.shuffle(table.suggested)
        finds.sort(key=lambda find: -find.gain)
        if finds:
            table.keep(finds[0].trial)
        moved = {laid.journey for find in finds[:1] for laid in find.laid}
        self._waiting = [
            find for find in finds[1:] if moved.isdisjoint(laid.journey for laid in find.laid)
        ]

    def _unions(self) -> list[list[_Find]]:
        """Sets of last round's finds that move different trains: all that can be, and fewer."""
        unions: list[list[_Find]] = []
        for attempt in range(_MOST_UNIONS):
            union: list[_Find] = []
            moved: set[int] = set()
            for find in self._waiting:
                journeys = {laid.journey for laid in find.laid}
                if moved.isdisjoint(journeys) and self._random.random() >= attempt / (attempt + 3):
                    union.append(find)
                    moved |= journeys
            if union and union not in unions:
                unions.append(union)
        return unions

    def _try(self, trial: Trial, move: Move, allowance: float) -> Steps[_Find | None]:
        stages = [trial.cut(journey, move.after, move.until) for journey in move.journeys]
        if self._random.random() < self._tuning.retime_share:
            trial.close_up()
        for journey, stage in zip(move.journeys, stages, strict=True):
            if not (yield from trial.route(journey, stage, self._manners())):
                self._run.cuts += 1
                return None
        return (yield from self._judge(trial, allowance))

    def _lay_again(self, trial: Trial, finds: Sequence[_Find]) -> Steps[_Find | None]:
        for find in finds:
            for laid in find.laid:
                trial.clear(laid)
            for laid in find.laid:
                trial.lay(laid)
        return (yield from self._judge(trial, sum(find.allowance for find in finds)))

    def _judge(self, trial: Trial, allowance: float) -> Steps[_Find | None]:
        is_settled = yield from trial.settle(_MOST_SETTLING_ROUNDS, allowance + _HOPELESS * self._table.agreed.cost / len(self._run.journeys.all))
        self._run.cuts += trial.state in (words.DEADLOCK, words.TOO_LATE)
        if not is_settled or trial.rise > allowance or trial.rise == 0:
            return None
        return _Find(allowance - trial.rise, allowance, trial.laid, trial)

    def _manners(self) -> Manners:
        tuning, random = self._tuning, self._random
        dither = tuning.dither * random.expovariate(1) * (random.random() < tuning.dither_share)
        return Manners(
            ways=_WAYS,
            margin=_MARGIN * TICKS,
            tolerance=TICKS + int(tuning.tolerance * random.expovariate(1) * TICKS),
            push_weight=int(tuning.push_weight * random.random() * words.THOUSANDTHS),
            dither=int(dither * TICKS),
        )
