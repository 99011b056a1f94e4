"""Routes: paths that routing has found, written down so that they outlive their labels.

A route is a header, then a step for each new operation: its number, its time, whether it is a
change (see `patches`) and its gaps. Routes are kept in a ring, so an old one is lost once enough
new ones have been written.
"""

from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.rolling import start_for
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE

HEADER = 4
STEP_TIME, STEP_IS_CHANGE, STEP_GAPS = 1, 2, 3


@inlined
def read(t: Tables, place: int) -> int:
    return t.routes[place & (len(t.routes) - 1)].value


@inlined
def write(t: Tables, place: int, value: int) -> None:
    t.routes[place & (len(t.routes) - 1)].value = value


@inlined
def read_header(t: Tables, route: int) -> tuple[int, int, int, int]:
    """The train, the operations that it leads from and to (or NONE), and where its words end."""
    return read(t, route), read(t, route + 1), read(t, route + 2), read(t, route + 3)


@inlined
def is_kept(t: Tables, route: int) -> bool:
    return max(0, t.status[0].routes_end - len(t.routes)) <= route < t.status[0].routes_end


@inlined
def step_size(t: Tables, op: int) -> int:
    return STEP_GAPS + t.ops[op].end_claim - t.ops[op].first_claim


@inlined
def _size(t: Tables, label: int) -> int:
    op = t.labels[label].op
    return 0 if op == NONE or t.ops[op].used else step_size(t, op)


@compiled
def write_route(t: Tables, last: int) -> int:
    """Write down the path that ends with this label. Gives the route's number."""
    route = t.status[0].routes_end
    end, label = route + HEADER, last
    while label != NONE:
        end += _size(t, label)
        label = t.labels[label].parent
    train = t.ops[t.labels[last].op].train
    write(t, route, train)
    write(t, route + 1, t.trains[train].head)
    write(t, route + 2, t.trains[train].rejoin)
    write(t, route + 3, end)
    t.status[0].routes_end = end
    label, time = last, -FOREVER
    while label != NONE:
        row, size = t.labels[label], _size(t, label)
        time = row.time if label == last or size == 0 else max(row.time, start_for(t, row.op, time))
        if size > 0:
            end -= size
            write(t, end, row.op)
            write(t, end + STEP_TIME, time)
            for index in range(size - STEP_GAPS):
                write(t, end + STEP_GAPS + index, t.gaps[row.first_gap + index])
        label = row.parent
    return route
