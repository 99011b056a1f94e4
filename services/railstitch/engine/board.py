"""The board: one plan, whole or in the making, in the kernel's tables."""

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from functools import cache, cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from railstitch.engine.kernel import building
from railstitch.engine.kernel.moves import anneal
from railstitch.engine.kernel.records import columns
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import NONE, TICKS
from railstitch.engine.links import Links
from railstitch.engine.packing import pack
from railstitch.engine.problem import Cost, Problem, Schedule, Start, Train
from railstitch.engine.refuges import refuges
from railstitch.engine.tuning import Tuning, trains_bearing

_PLAN_TABLES = ("trains", "ops", "prospects", "claims")
_SCRATCH_TABLES = ("journal", "labels", "gaps", "pushes", "open", "found", "routes")


def is_standing(train: Train) -> bool:
    """Whether the train is on some resource at a fixed time before it has any choice."""
    entry = train.operations[0]
    is_fixed = entry.latest == entry.earliest and bool(entry.claims)
    return is_fixed and len(train.entries()) == 1


class Board:
    """Not for two threads at once; give each its own `twin`."""

    def __init__(
        self,
        problem: Problem,
        *,
        seed: int = 0,
        guides: Mapping[int, Cost] | None = None,
        tuning: Tuning | None = None,
        slots: int = 1,
    ) -> None:
        self.problem = problem
        self.tuning = tuning or Tuning()
        links = Links(problem)
        self.after = links.after
        self.tables = pack(problem, links, guides or {}, self.tuning, slots)
        self._empty = {name: _duplicate(getattr(self.tables, name)) for name in _PLAN_TABLES}
        self.first_op: list[int] = columns(self.tables.trains)["first_op"].tolist()
        self.seed(seed)

    @property
    def status(self) -> Any:
        return columns(self.tables.status)[0]

    @property
    def cost(self) -> int:
        return int(self.status["cost"])

    @property
    def best_cost(self) -> int:
        return int(self.status["best_cost"])

    @property
    def least_cost(self) -> float:
        """An estimate, from below, of what the trains would cost if each ran alone."""
        return float(columns(self.tables.trains)["least_cost"].sum())

    @property
    def delayed_trains(self) -> float:
        trains = columns(self.tables.trains)
        return trains_bearing(np.maximum(0.0, trains["cost"] - trains["least_cost"]))

    @cached_property
    def standing(self) -> list[int]:
        return [index for index, train in enumerate(self.problem.trains) if is_standing(train)]

    def seed(self, seed: int | tuple[int, ...]) -> None:
        entropy = np.array(seed, np.int64).view(np.uint64).reshape(-1).tolist()
        self.status["chance"] = np.random.default_rng(entropy).integers(1 << 62)

    def twin(self, seed: int | tuple[int, ...]) -> Self:
        """A board of its own with the same plan."""
        other = copy(self)
        other.tables = Tables(
            **{
                name: np.zeros(len(each), each.dtype)
                if name in _SCRATCH_TABLES
                else _duplicate(each)
                for name, each in self.tables.arrays.items()
            }
        )
        other.seed(seed)
        return other

    def find_refuges(self) -> None:
        found = refuges(self.problem)
        for prospects in (self._empty["prospects"], columns(self.tables.prospects)):
            prospects["is_refuge"][: len(found)] = found

    def set_out(self, standing: Iterable[int]) -> bool:
        """Start again with only these standing trains, each held at its entry."""
        ops = np.array([self.first_op[train] for train in standing], np.int64)
        return self._put(ops, self._empty["ops"]["earliest"][ops], held=True)

    def load(self, schedule: Schedule) -> bool:
        """Take over a schedule's paths and orders, with the earliest times that they allow."""
        starts = [
            (first + start.operation, start.time * TICKS + start.order)
            for first, path in zip(self.first_op, schedule, strict=False)
            for start in path
        ]
        ops, times = np.array(starts, np.int64).reshape(-1, 2).T
        return self._put(ops.copy(), times.copy(), held=False)

    def _put(self, ops: NDArray[np.int64], times: NDArray[np.int64], *, held: bool) -> bool:
        for name in _PLAN_TABLES:
            _overwrite(getattr(self.tables, name), self._empty[name])
        for name in ("cost", "pending_size"):
            self.status[name] = 0
        trains, all_ops = columns(self.tables.trains), columns(self.tables.ops)
        building.restore(self.tables, ops, times)
        placed = trains["head"] != NONE
        trains["held"] = held
        trains["standing"][self.standing] = placed[self.standing]
        closures = all_ops[self.first_op[-3] : self.first_op[-2]]
        closures["used"], closures["time"] = True, closures["earliest"]
        claims = columns(self.tables.claims)
        used = np.flatnonzero(all_ops["used"][claims["op"]])
        begins = all_ops["time"][claims["op"][used]] + claims["begin"][used]
        building.queue_up(self.tables, used[np.argsort(begins, kind="stable")])
        return self._settle()

    def _settle(self) -> bool:
        is_done = building.settle(self.tables)
        building.conclude(self.tables, is_done)
        return is_done

    def advance(self, train: int, refuges: int = 0, tolerance: float = 0.0) -> bool:
        """Route a train to its exit, or so many refuges on. False, with no change, if it cannot."""
        return building.advance(self.tables, train, refuges, float(tolerance)) and self._settle()

    def withdraw(self, train: int) -> bool:
        building.withdraw(self.tables, train)
        return self._settle()

    def arrival(self, train: int) -> int:
        """When a routed train starts its last operation but one: the last may only end a stay."""
        ops, last = columns(self.tables.ops), columns(self.tables.trains)["last"][train]
        return (
            int(ops["time"][last if ops["previous"][last] == NONE else ops["previous"][last]])
            // TICKS
        )

    def start_annealing(self) -> None:
        """The plan is whole: it is the best so far."""
        building.call_it_best(self.tables)

    def anneal(self, moves: int, temperature: float) -> None:
        anneal(self.tables, moves, float(temperature))

    @property
    def may_hold(self) -> bool:
        """Whether any train can gain by being held back."""
        return bool(columns(self.tables.trains)["may_hold"].any())

    def let_go(self) -> None:
        """Hold no train back for nothing."""
        building.let_go(self.tables)

    def schedule(self) -> Schedule:
        """The present plan."""
        ops = columns(self.tables.ops)
        return self._read(columns(self.tables.trains)["first"], ops["next"], ops["time"])

    def best_schedule(self) -> Callable[[], Schedule]:
        """A quick copy of the best plan so far, which becomes a schedule when it is called."""
        prospects = columns(self.tables.prospects)
        firsts = columns(self.tables.trains)["best_first"]
        copies = [each.copy() for each in (firsts, prospects["best_next"], prospects["best_time"])]
        return cache(lambda: self._read(*copies))

    def _read(self, firsts: Any, nexts: Any, times: Any) -> Schedule:
        following, ticks = nexts.tolist(), times.tolist()
        paths = []
        for train, op in enumerate(firsts[: len(self.problem.trains)].tolist()):
            path, first = [], self.first_op[train]
            while op != NONE:
                path.append(Start(op - first, ticks[op] // TICKS, ticks[op] % TICKS))
                op = following[op]
            paths.append(tuple(path))
        return tuple(paths)


def _overwrite(table: Any, other: Any) -> None:
    """Copy as bytes: numpy would go field by field."""
    np.copyto(table.view(np.uint8), other.view(np.uint8))


def _duplicate(table: Any) -> Any:
    return table.view(np.uint8).copy().view(table.dtype)
