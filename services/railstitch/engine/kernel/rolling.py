"""Operations whose wait is limited. What keeps the next one back keeps them back too.

Each operation that follows one has a *need*: the start that other trains and fixed times force on
it, whatever its own train did before. Needs pass only backwards and times only forwards, so a chain
of such operations cannot hold itself up.
"""

from railstitch.engine.kernel.compiling import inlined
from railstitch.engine.kernel.pricing import start_cost, wait_cost
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE, TICK_BITS


@inlined
def start_for(t: Tables, op: int, end: int) -> int:
    """The earliest start from which the operation can last until `end`, in whole seconds."""
    return (
        (end >> TICK_BITS << TICK_BITS) - t.prospects[op].longest if t.ops[op].rolls else -FOREVER
    )


@inlined
def cost_of_coming_later(t: Tables, label: int, end: int) -> float:
    """What it adds to the label's cost if its operation lasts until `end`.

    The train waits at the last place where it may, and all between starts later.
    """
    cost = 0.0
    while label != NONE and t.labels[label].op != NONE:
        row = t.labels[label]
        start = max(row.time, start_for(t, row.op, end))
        cost += wait_cost(t, row.op, start, end)
        if start == row.time:
            break
        cost += start_cost(t, row.op, start) - start_cost(t, row.op, row.time) - row.waiting
        label, end = row.parent, start
    return cost
