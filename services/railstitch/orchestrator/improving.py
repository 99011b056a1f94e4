"""Improving the matched plan: many moves across the areas are tried at once, round after round.

A round keeps only its best trial. The other trials that were good enough are laid again in the
next round, several at a time, on top of what was kept.
"""

from collections import Counter
from collections.abc import Sequence

from railstitch.engine.kernel import words
from railstitch.engine.kernel.ticks import TICKS
from railstitch.engine.tuning import Tuning
from railstitch.orchestrator.run import Run
from railstitch.orchestrator.table import Move, Table
from railstitch.orchestrator.trial import Manners, Steps, Trial

TRIALS = 64

_MOST_UNIONS = 8
_MOST_SETTLING_ROUNDS = 12
_WAYS = 8
_TUNING = Tuning(first_heat=0.3, last_heat=0.01)
"""Cooler than one engine's, as far fewer moves are kept."""
_BEST_FEW = 3
_MARGIN = 3600
_PATIENCE_A_LEG = 300
"""Trials without a gain, after which it stops."""


class Improver:
    def __init__(self, run: Run, table: Table) -> None:
        self._run, self._table, self._random = run, table, run.random
        self._legs = [len(outline.legs) for outline in run.journeys.outlines]
        self._waiting: list[Trial] = []

    async def improve(self) -> None:
        run, table = self._run, self._table
        trains = len(run.journeys.all)
        started, span = run.clock.elapsed, run.clock.left
        rounds_left = patience = _PATIENCE_A_LEG * sum(self._legs) // TRIALS
        while rounds_left > 0 and (run.best_cost or 0) > (run.bound or 0) and not run.clock.is_up:
            done = (run.clock.elapsed - started) / span
            await self._round(_TUNING.temperature(run.best_cost or 0, trains, trains, done))
            rounds_left -= 1
            if table.agreed.cost < (run.best_cost or 0):
                table.call_it_best()
                rounds_left = patience
            run.end_round()

    async def _round(self, temperature: float) -> None:
        table = self._table
        trials: list[tuple[Trial, Steps[bool]]] = []
        for finds in self._unions():
            trial = table.trial(len(trials) + 1)
            trials.append((trial, self._lay_again(trial, finds)))
        while table.suggested and len(trials) < TRIALS:
            trial = table.trial(len(trials) + 1)
            trials.append((trial, self._try(trial, table.suggested.pop())))
        self._ask_for_moves()
        if not trials:
            await table.flush()
        settled = await table.play(trials)
        self._random.shuffle(table.suggested)
        self._choose(
            [trial for (trial, _), ok in zip(trials, settled, strict=True) if ok], temperature
        )

    def _ask_for_moves(self) -> None:
        count = TRIALS - len(self._table.suggested)
        areas = self._random.choices(range(len(self._legs)), self._legs, k=count)
        for area, moves in Counter(areas).items():
            self._table.ask_for_moves(area, moves)

    def _choose(self, trials: Sequence[Trial], temperature: float) -> None:
        """Keep the best trial, as it looks through noise of the temperature's size."""
        merit = {
            trial: temperature * self._random.expovariate(1) - trial.rise
            for trial in trials
            if trial.rise != 0
        }
        kept = max(merit, key=merit.__getitem__, default=None)
        self._waiting = []
        if kept is not None and merit[kept] > 0:
            better = (
                each for each in merit if each.rise < 0 and each.journeys.isdisjoint(kept.journeys)
            )
            self._waiting = sorted(better, key=lambda trial: trial.rise)
            self._table.keep(kept)

    def _unions(self) -> list[list[Trial]]:
        """Sets of last round's gains that move different trains: the best few, or any."""
        unions: list[list[Trial]] = []
        for attempt in range(_MOST_UNIONS):
            most, odds = (
                (attempt + 1, 1.0) if attempt < _BEST_FEW else (TRIALS, _BEST_FEW / attempt)
            )
            union: list[Trial] = []
            moved: set[int] = set()
            for trial in self._waiting:
                if (
                    len(union) < most
                    and moved.isdisjoint(trial.journeys)
                    and self._random.random() < odds
                ):
                    union.append(trial)
                    moved |= trial.journeys
            if union and union not in unions:
                unions.append(union)
        return unions

    def _try(self, trial: Trial, move: Move) -> Steps[bool]:
        stages = [trial.cut(journey, move.after, move.until) for journey in move.journeys]
        if self._random.random() < _TUNING.retime_share:
            trial.close_up()
        for journey, stage in zip(move.journeys, stages, strict=True):
            if not (yield from trial.route(journey, stage, self._manners())):
                self._run.cuts += 1
                return False
        return (yield from self._settle(trial))

    def _lay_again(self, trial: Trial, earlier: Sequence[Trial]) -> Steps[bool]:
        for each in earlier:
            for laid in each.laid:
                trial.clear(laid)
            for laid in each.laid:
                trial.lay(laid)
        return (yield from self._settle(trial))

    def _settle(self, trial: Trial) -> Steps[bool]:
        is_settled = yield from trial.settle(_MOST_SETTLING_ROUNDS)
        self._run.cuts += trial.state in (words.DEADLOCK, words.TOO_LATE)
        return is_settled

    def _manners(self) -> Manners:
        tuning, random = _TUNING, self._random
        dither = tuning.dither * random.expovariate(1) * (random.random() < tuning.dither_share)
        return Manners(
            ways=_WAYS,
            margin=_MARGIN * TICKS,
            tolerance=TICKS + int(tuning.tolerance * random.expovariate(1) * TICKS),
            push_weight=int(tuning.push_weight * random.random() * words.THOUSANDTHS),
            dither=int(dither * TICKS),
        )
