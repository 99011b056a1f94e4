"""Choosing which services jostle, and how hard. It works on a copy, so it can run in a thread."""

import numpy as np
from numpy.typing import NDArray

from railstitch.engine.exact.watch import Watch
from railstitch.engine.kernel.records import columns, indices
from railstitch.timetable.building.jostling.kernel import attempt_each
from railstitch.timetable.building.jostling.packing import Packing
from railstitch.timetable.building.runs import Placement
from railstitch.timetable.building.sheet import Sheet

_PATIENCES = (30, 60, 120, 240)
"""The moves that an attempt to place a service may take, pass by pass, round and round."""
_IDLE_PASSES = 60
"""So many in a row that place no more end the search."""
_HEAT_TO_PLACE = 1.0
"""As a share of the median window. Which services are left out must be free to change."""
_PATIENCE_TO_POLISH = 30
_HEAT_TO_POLISH = 0.15
_PASSES_TO_POLISH = 100
_MOVES_BETWEEN_LOOKS = 2000


class Jostle:
    def __init__(self, sheet: Sheet, seed: int) -> None:
        self._packing = Packing(sheet, seed)
        self._progress = columns(self._packing.tables.progress)
        self._free = ~columns(self._packing.tables.trains)["pinned"]
        self._chance = np.random.default_rng(seed % 2**63)
        services = [run.service for run in sheet.day.runs.values()]
        window = np.median([each.latest - each.earliest for each in services])
        self._window = max(float(window), sheet.day.unit)

    def warm_up(self) -> None:
        """Loads the kernel, or compiles it."""
        attempt_each(self._packing.tables, indices(0), 0, 0.0, False)

    def placements(self) -> dict[str, Placement]:
        return self._packing.placements()

    def place_more(self, watch: Watch) -> None:
        idle, heat = 0, _HEAT_TO_PLACE * self._window
        while (waiting := self._left_out()).any() and idle < _IDLE_PASSES and not watch.is_over():
            self._attempt(waiting, _PATIENCES[idle % len(_PATIENCES)], heat, watch, may_swap=True)
            idle = idle + 1 if self._left_out().sum() == waiting.sum() else 0

    def polish(self, watch: Watch) -> None:
        """It cools as the passes or the seconds run out. All that are placed stay placed."""
        seconds = watch.left()
        for done in range(1, _PASSES_TO_POLISH + 1):
            if watch.is_over():
                return
            left = min(1 - done / _PASSES_TO_POLISH, watch.left() / seconds)
            heat = _HEAT_TO_POLISH * self._window * left**2
            waiting = self._left_out() | (self._free & (self._progress["cost"] > 0))
            self._attempt(waiting, _PATIENCE_TO_POLISH, heat, watch, may_swap=False)

    def _left_out(self) -> NDArray[np.bool_]:
        return np.asarray(self._free & ~self._progress["placed"])

    def _attempt(
        self, waiting: NDArray[np.bool_], patience: int, heat: float, watch: Watch, may_swap: bool
    ) -> None:
        trains = self._chance.permutation(np.flatnonzero(waiting)).astype(np.int32)
        at_once = 1 + _MOVES_BETWEEN_LOOKS // patience
        for first in range(0, len(trains), at_once):
            if not watch.is_over():
                some = trains[first : first + at_once]
                attempt_each(self._packing.tables, some, patience, heat, may_swap)
