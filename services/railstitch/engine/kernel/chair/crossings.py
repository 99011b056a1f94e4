"""A trial's views of crossings, and what each side must be told of the other."""

from railstitch.engine.kernel import words
from railstitch.engine.kernel.chair.ledger import Ledger, Shift, View
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.ticks import FOREVER

_UNKNOWN = -FOREVER


@inlined
def touched(c: Ledger, move: int, index: int) -> int:
    return c.touched[move * c.status[0].crossings + index]


@inlined
def shift(c: Ledger, move: int, index: int) -> Shift:
    return c.shifts[move * c.status[0].crossings + index]


@inlined
def view(c: Ledger, move: int, side: int) -> View:
    """Of a crossing that the trial has touched."""
    return c.views[move * len(c.sides) + side]


@inlined
def copy_view(source: View, target: View) -> None:
    target.track, target.time = source.track, source.time
    target.own, target.floor = source.own, source.floor


@compiled
def touch(c: Ledger, move: int, crossing: int) -> None:
    """Give the trial views of its own, unless it has them."""
    row = c.moves[move]
    if view(c, move, 2 * crossing).stamp != row.stamp:
        c.touched[move * c.status[0].crossings + row.touched_count] = crossing
        row.touched_count += 1
        for side in range(2 * crossing, 2 * crossing + 2):
            own = view(c, move, side)
            copy_view(c.agreed[side], own)
            own.stamp = row.stamp
            own.is_due = own.is_aside = own.is_heard = False


@inlined
def guess(c: Ledger, move: int, crossing: int, time: int) -> None:
    """Start both sides at this time. A good guess saves rounds, and any guess will do."""
    touch(c, move, crossing)
    for side in range(2 * crossing, 2 * crossing + 2):
        own = view(c, move, side)
        own.time, own.own, own.floor, own.is_due = time, _UNKNOWN, time, True


@compiled
def add_shift(c: Ledger, move: int, crossing: int, time: int) -> None:
    row = shift(c, move, c.moves[move].shift_count)
    row.crossing, row.ticks = crossing, time - c.agreed[2 * crossing].time
    c.moves[move].shift_count += row.ticks != 0


@inlined
def note_shifts(c: Ledger, move: int) -> None:
    """Let the move's next trial start from the times that this one has reached."""
    c.moves[move].shift_count = 0
    for index in range(c.moves[move].touched_count):
        crossing = touched(c, move, index)
        sender, receiver = view(c, move, 2 * crossing), view(c, move, 2 * crossing + 1)
        time = sender.time if sender.own == _UNKNOWN else max(sender.own, receiver.own)
        add_shift(c, move, crossing, time)


@inlined
def _pass_on(floor: int, other: View) -> bool:
    """Tell a side what the other allows, if that matters. True if its time may then fall."""
    if floor > other.time:
        other.floor, other.is_due = floor, True
    elif floor < other.floor == other.time:
        other.floor = floor
        other.is_aside = other.is_heard and other.own == other.time
        other.is_due = not other.is_aside
        return other.is_due
    return False


@inlined
def compare(c: Ledger, move: int) -> bool:
    """After the areas' reports: whether the trial is settled. True if some time may yet fall."""
    row, may_fall = c.moves[move], False
    row.is_settled = True
    for index in range(row.touched_count):
        crossing = touched(c, move, index)
        sender, receiver = view(c, move, 2 * crossing), view(c, move, 2 * crossing + 1)
        if sender.is_heard or receiver.is_heard:
            if sender.track != receiver.track:  # Another move has changed the track meanwhile.
                row.state = words.GAVE_UP
            may_fall |= _pass_on(sender.own, receiver)
            may_fall |= _pass_on(receiver.own, sender)
            sender.is_heard = receiver.is_heard = False
            row.is_settled &= not (sender.is_due or receiver.is_due)
    return may_fall
