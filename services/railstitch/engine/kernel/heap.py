"""A binary heap in a fixed array. The caller keeps its size."""

from railstitch.engine.kernel.compiling import inlined
from railstitch.engine.kernel.records import Rows
from railstitch.engine.kernel.tables import Queued


@inlined
def push(heap: Rows[Queued], size: int, key: float, item: int) -> None:
    place = size
    while place > 0:
        parent = (place - 1) >> 1
        if heap[parent].key <= key:
            break
        heap[place].key = heap[parent].key
        heap[place].item = heap[parent].item
        place = parent
    heap[place].key = key
    heap[place].item = item


@inlined
def pop(heap: Rows[Queued], size: int) -> int:
    """Take out the item with the least key."""
    top = heap[0].item
    last = size - 1
    key = heap[last].key
    place = 0
    while 2 * place + 1 < last:
        child = 2 * place + 1
        if child + 1 < last and heap[child + 1].key < heap[child].key:
            child += 1
        if key <= heap[child].key:
            break
        heap[place].key = heap[child].key
        heap[place].item = heap[child].item
        place = child
    heap[place].key = key
    heap[place].item = heap[last].item
    return top
