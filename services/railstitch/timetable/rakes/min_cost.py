"""The min-cost flow for one type of rake."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # type: ignore[import-untyped]

from railstitch.timetable.rakes.network import Arc, Space
from railstitch.timetable.rakes.paths import Paths

_Numbers = NDArray[np.int64]


def min_cost_flow(
    network: Space, arcs: Sequence[Arc], capacities: Sequence[int]
) -> list[int] | None:
    """The amount on each of these arcs, or None if no flow meets their nodes' supplies."""
    table = np.array([(arc.tail, arc.head, arc.rakes, arc.empty) for arc in arcs], dtype=np.int64)
    nodes, ends = np.unique(table[:, :2].ravel(), return_inverse=True)
    supplies = np.array(network.supplies, dtype=np.int64)[nodes]
    empty = table[:, 3] // max(1, np.gcd.reduce(table[:, 3]))
    # A rake costs more than all the empty moves, of which each supply or demand makes one at most.
    costs = table[:, 2] * (np.abs(supplies).sum() * empty.max() + 1) + empty
    priced = np.column_stack((ends[0::2], ends[1::2], costs))
    if network.is_limited:
        return Paths(priced.tolist(), capacities, len(nodes)).flows(supplies.tolist())
    # Narrow arcs are quicker to solve, and change nothing unless one of them is full.
    wide = np.array(capacities, dtype=np.int64)
    narrow = np.minimum(wide, 2 * network.most_running)
    found = _by_cost_scaling(priced, narrow, supplies)
    if found is None or ((found == narrow) & (narrow < wide)).any():
        found = _by_cost_scaling(priced, wide, supplies)
    return None if found is None else list(found.tolist())


def _by_cost_scaling(priced: _Numbers, capacities: _Numbers, supplies: _Numbers) -> _Numbers | None:
    solver = SimpleMinCostFlow()
    tails, heads, costs = priced.T
    added = solver.add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, costs)
    solver.set_nodes_supplies(np.arange(len(supplies)), supplies)
    status = solver.solve()
    if status == solver.INFEASIBLE:
        return None
    if status != solver.OPTIMAL:
        raise RuntimeError(f"The flow of rakes could not be solved: {status.name}.")
    return np.asarray(solver.flows(added))
