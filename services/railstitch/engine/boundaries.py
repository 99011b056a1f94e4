"""A board for a problem whose trains come from, and go on to, other problems."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from railstitch.engine.board import Board
from railstitch.engine.kernel import building, trials, words
from railstitch.engine.kernel.records import columns
from railstitch.engine.kernel.ticks import FOREVER, NONE
from railstitch.engine.kernel.ways import Words
from railstitch.engine.problem import Cost, Problem
from railstitch.engine.result import Obstacle
from railstitch.engine.tuning import ACROSS_AREAS

_REPLY_WORDS = 1 << 22


class Ends(NamedTuple):
    """A train's entry and exit operations over a boundary, each with the number of its track."""

    entries: Mapping[int, int]
    exits: Mapping[int, int]


class BoundedBoard(Board):
    """Gates and commands are those of `kernel.words`."""

    def __init__(
        self,
        problem: Problem,
        ends: Sequence[Ends],
        guides: Mapping[int, Cost],
        *,
        seed: int,
        trials: int,
    ) -> None:
        super().__init__(problem, seed=seed, guides=guides, tuning=ACROSS_AREAS, slots=trials + 1)
        self._reply = np.zeros(_REPLY_WORDS, np.int64)
        empty = self._empty
        for train, (entries, exits) in enumerate(ends):
            empty["trains"]["enters"][train] = bool(entries)
            empty["trains"]["leaves"][train] = bool(exits)
            for op, track in (*entries.items(), *exits.items()):
                empty["prospects"]["track"][self.first_op[train] + op] = track
                empty["ops"]["is_gate"][self.first_op[train] + op] = True
        self._gates = [
            2 * train + side for train, each in enumerate(ends) for side in (0, 1) if each[side]
        ]
        self.standing = [train for train in self.standing if not ends[train].entries]
        self.set_out([])

    def _settle(self) -> bool:
        is_done = super()._settle()
        self._agree()
        return is_done

    def _agree(self) -> None:
        """The plan was changed without a trial."""
        ops, prospects = columns(self.tables.ops), columns(self.tables.prospects)
        prospects["agreed_time"] = np.where(ops["used"], ops["time"], FOREVER)
        prospects["agreed_time"][-2:] = ops["time"][-2:]  # The dummies at the queues' ends.
        prospects["agreed_previous"] = ops["previous"]

    def obey(self, request: Words) -> Words:
        length = trials.obey(self.tables, request, self._reply)
        if length < 0:
            raise ValueError("the trials are too many, or are not in this release's words")
        return self._reply[:length]

    def propose(self, floors: Mapping[int, int], withdrawn: Iterable[int]) -> Obstacle | None:
        """Take trains out, and hold gates to these times.

        If they cannot be kept the board stays as it was, and the obstacle's first train is the one
        that comes too late.
        """
        request = [words.BEGIN, 0]
        for train in withdrawn:
            request += words.CUT, train, -FOREVER, FOREVER
        for gate, time in floors.items():
            request += words.FLOOR, gate, time
        self.obey(np.array(request, np.int64))
        refusal = None if building.settle(self.tables) else self._refusal()
        building.conclude(self.tables, refusal is None)
        self._agree()
        return refusal

    def lags(self) -> list[tuple[int, int, int, int, int]]:
        """For each gate: it, its track, its time, and the gate and lag that now bind it."""
        ops, gate_ops = columns(self.tables.ops), self._gate_ops()
        causes, times = ops["cause"].tolist(), ops["time"].tolist()
        lags = []
        for op, gate in gate_ops.items():
            own, cause = building.own_start(self.tables, op)
            source = _trace(causes, cause, gate_ops)
            since = 0 if source == NONE else times[source]
            track = int(columns(self.tables.prospects)["track"][op])
            lags.append((gate, track, times[op], gate_ops.get(source, NONE), own - since))
        return lags

    def _gate_ops(self) -> dict[int, int]:
        trains, used = columns(self.tables.trains), columns(self.tables.ops)["used"]
        ends = trains["first"].tolist(), trains["last"].tolist()
        ops = ((ends[gate & 1][gate >> 1], gate) for gate in self._gates)
        return {op: gate for op, gate in ops if op != NONE and used[op]}

    def _refusal(self) -> Obstacle:
        ops, gate_ops = columns(self.tables.ops), self._gate_ops()
        failed = int(self.status["failed_op"])
        gate = gate_ops.get(_trace(ops["cause"].tolist(), failed, gate_ops), NONE)
        train, claims = int(ops["train"][failed]), columns(self.tables.claims)
        resources = claims["resource"][ops["first_claim"][failed] : ops["end_claim"][failed]]
        is_closure = train >= len(self.problem.trains)
        trains = ([] if gate == NONE else [gate >> 1]) + ([] if is_closure else [train])
        return Obstacle(
            kind="closure" if is_closure else "window",
            trains=tuple(dict.fromkeys(trains)),
            resources=tuple(resources.tolist()),
        )


def _trace(causes: Sequence[int], op: int, gate_ops: Mapping[int, int]) -> int:
    """The first gate operation on the chain of causes from this one, or NONE."""
    for _ in causes:
        if op == NONE or op in gate_ops:
            return op
        op = causes[op]
    return NONE
