"""Improving the matched plan by annealing, with many moves under way at once."""

import math

from railstitch.engine.tuning import ACROSS_AREAS, trains_bearing
from railstitch.orchestrator.run import Run
from railstitch.orchestrator.table import Table

_ROUNDS_A_SPELL = 16
"""The temperature and the number of moves under way are set anew after so many."""
_PATIENCE_A_LEG = 300
"""Moves without a gain, after which it stops."""
_BUSY_SHARE = 0.25
"""Of a round, for the busiest area. With less, the time goes on messages; with more, the moves
upset each other."""
_NARROWEST, _WIDEST = 10, 72


class Improver:
    def __init__(self, run: Run, table: Table) -> None:
        self._run, self._table, self._status = run, table, table.chair.status
        self._improved_at = self._status["moves"]

    async def improve(self) -> None:
        clock, chair = self._run.clock, self._table.chair
        started, span = clock.elapsed, clock.left
        width = float(chair.settings["width"])
        while not self._is_over():
            began = clock.elapsed
            self._status["wants_delays"] = True
            busy = await self._round()
            self._status["temperature"] = self._temperature(min(1, (began - started) / span))
            for _ in range(1, _ROUNDS_A_SPELL):
                if self._is_over():
                    return
                busy += await self._round()
            chair.settings["width"] = width = next_width(width, busy / (clock.elapsed - began))

    async def _round(self) -> float:
        run, status = self._run, self._status
        cuts = status["cuts"]
        busy = await self._table.exchange()
        run.cuts += int(status["cuts"] - cuts)
        if status["best_cost"] < (run.best_cost or 0):
            run.found(int(status["best_cost"]))
            self._improved_at = status["moves"]
        run.end_round()
        return busy

    def _is_over(self) -> bool:
        run = self._run
        in_vain = self._status["moves"] - self._improved_at
        is_dry = in_vain > _PATIENCE_A_LEG * len(run.journeys.place_of)
        return is_dry or (run.best_cost or 0) <= (run.bound or 0) or run.clock.is_up

    def _temperature(self, done: float) -> float:
        """As one engine would have it, from the delay in the best plan."""
        delays, above_best = (
            self._table.chair.delays(),
            self._status["cost"] - self._status["best_cost"],
        )
        delay_cost = max(0.0, delays.sum() - above_best)
        return ACROSS_AREAS.temperature(delay_cost, trains_bearing(delays), len(delays), done)


def next_width(width: float, busy_share: float) -> float:
    """The slower the network, the more moves share a message."""
    growth = math.sqrt(_BUSY_SHARE / max(busy_share, _BUSY_SHARE / 2))
    return min(_WIDEST, max(_NARROWEST, width * growth))
