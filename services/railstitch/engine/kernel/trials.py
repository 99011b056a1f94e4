"""An area's side of moves across areas: many trials at once, each in a slot of the journal."""

from railstitch.engine.kernel import words
from railstitch.engine.kernel.choosing import choose, window
from railstitch.engine.kernel.compiling import entry_point, inlined, merged
from railstitch.engine.kernel.journal import OP, is_full, keep, note_op, take_up, undo
from railstitch.engine.kernel.moves import keep_as_best, label_budget
from railstitch.engine.kernel.paths import cut, cut_between, lay
from railstitch.engine.kernel.retiming import close_up, earliest_start, mark, retime
from railstitch.engine.kernel.routes import is_kept, read_header
from railstitch.engine.kernel.routing import begin, search, start_at_head
from railstitch.engine.kernel.tables import Tables
from railstitch.engine.kernel.ticks import FOREVER, NONE
from railstitch.engine.kernel.ways import Words, come_in, write_way

NO_ROOM = -1
NOT_UNDERSTOOD = -2

_OFFER_SIZE = words.SIZES[words.OFFER]


@inlined
def gate_op(t: Tables, gate: int) -> int:
    """The operation that starts as the train crosses there, or NONE if it is not in the plan."""
    train = t.trains[gate >> 1]
    op = train.last if gate & 1 else train.first
    return op if op != NONE and t.ops[op].used else NONE


@inlined
def _set_floor(t: Tables, gate: int, time: int) -> None:
    op = gate_op(t, gate)
    if op != NONE:
        note_op(t, op)
        t.ops[op].earliest = max(time, t.prospects[op].own_earliest)
        mark(t, op)


@inlined
def _clear(t: Tables, route: int) -> bool:
    train, head, rejoin, _ = read_header(t, route)
    row = t.trains[train]
    is_whole = row.rejoin == NONE and row.head != NONE and t.ops[row.head].is_exit
    for op in (head, rejoin):
        if not is_whole or (op != NONE and not t.ops[op].used):
            return False
    cut_between(t, train, head, rejoin)
    return True


@inlined
def _lay(t: Tables, route: int, entry_time: int, exit_time: int) -> bool:
    train, head, rejoin, _ = read_header(t, route)
    row = t.trains[train]
    if row.head != head or row.rejoin != rejoin:
        return False
    lay(t, route)
    if row.enters and head == NONE:
        _set_floor(t, 2 * train, entry_time)
    if row.leaves and rejoin == NONE:
        _set_floor(t, 2 * train + 1, exit_time)
    return True


@merged
def _offer(t: Tables, request: Words, at: int, reply: Words, end: int) -> int:
    """Gives the reply's new end."""
    status = t.status[0]
    train, refuges, wanted = request[at + 1], request[at + 2], request[at + 3]
    status.tolerance = request[at + 5]
    ways = request[at + 8]
    begin(t, label_budget(t, train) * max(wanted, ways) if status.tolerance else len(t.labels))
    status.margin = request[at + 4] * t.trains[train].rate
    status.push_weight = request[at + 6] / words.THOUSANDTHS
    status.dither = request[at + 7] * t.trains[train].rate
    for way in range(ways):
        if status.label_count < status.label_limit:
            come_in(t, train, request, at + _OFFER_SIZE + way * words.WAY_SIZE, way)
    if ways == 0:
        start_at_head(t, train)
    found = search(t, train, wanted, refuges)
    for way in range(found):
        write_way(t, t.found[way], reply, end + 1 + way * words.WAY_SIZE)
    reply[end] = found
    return end + 1 + found * words.WAY_SIZE


@inlined
def _report_gates(t: Tables, reply: Words, end: int) -> int:
    """Write the gates whose operations were noted since the trial was taken up. Gives how many."""
    count = 0
    for index in range(t.status[0].reported, t.status[0].journal_size):
        op = t.journal[index].row
        if t.journal[index].kind != OP or not t.ops[op].is_gate or not t.ops[op].used:
            continue
        gate = 2 * t.ops[op].train + (op != t.trains[t.ops[op].train].first)
        if not t.gate_marks[gate]:
            t.gate_marks[gate] = 1
            reply[end + 3 * count] = gate
            reply[end + 3 * count + 1] = t.ops[op].time
            reply[end + 3 * count + 2] = earliest_start(t, op, t.prospects[op].own_earliest)[0]
            count += 1
    for index in range(count):
        t.gate_marks[reply[end + 3 * index]] = 0
    return count


@inlined
def _suggest(t: Tables, reply: Words, end: int) -> int:
    count = choose(t)
    reply[end], reply[end + 1] = window(t, count)
    reply[end + 2] = count
    for index in range(count):
        reply[end + 3 + index] = t.picks[index].train
    return end + 3 + count


@inlined
def _size(request: Words, at: int) -> int:
    """How many words the command at this place has, or more than are left if it is damaged."""
    command = request[at]
    if not 0 <= command < len(words.SIZES) or at + words.SIZES[command] > len(request):
        return len(request) + 1
    if command != words.OFFER:
        return words.SIZES[command]
    ways = request[at + _OFFER_SIZE - 1]
    return (
        int(_OFFER_SIZE + ways * words.WAY_SIZE) if 0 <= ways < len(request) else len(request) + 1
    )


@inlined
def _is_sound(t: Tables, request: Words, at: int) -> bool:
    """Whether the command is whole, and its first argument names something that exists."""
    command, legs = request[at], t.status[0].trains
    if at + _size(request, at) > len(request):
        return False
    if command in (words.BEGIN, words.RESUME, words.KEEP):
        return bool(0 <= request[at + 1] < len(t.slots))
    if command in (words.CUT, words.OFFER):
        return bool(0 <= request[at + 1] < legs)
    return bool(command != words.FLOOR or 0 <= request[at + 1] < 2 * legs)


@inlined
def _room_needed(t: Tables, request: Words, at: int) -> int:
    if request[at] == words.OFFER:
        return int(1 + words.WAY_SIZE * request[at + 3])
    if request[at] == words.SUGGEST:
        return int((3 + len(t.picks)) * request[at + 1])
    return 3 + 3 * len(t.gate_marks)


@entry_point
def obey(t: Tables, request: Words, reply: Words) -> int:
    """Carry out the commands of `words`. Gives the reply's length, NO_ROOM or NOT_UNDERSTOOD."""
    status = t.status[0]
    at, end, slot, state = 0, 0, 0, words.DONE
    while at < len(request):
        command = request[at]
        if not _is_sound(t, request, at):
            return NOT_UNDERSTOOD
        if end + _room_needed(t, request, at) > len(reply):
            return NO_ROOM
        if state == words.DONE and is_full(t):
            state = words.GAVE_UP
        if state == words.DONE and command in (words.OFFER, words.REPORT):
            state = retime(t, FOREVER)
        is_live = state == words.DONE
        if command in (words.BEGIN, words.RESUME, words.KEEP):
            slot, state = request[at + 1], words.DONE
            if command == words.BEGIN:
                t.slots[slot].size = 0
            take_up(t, slot)
            status.reported = status.journal_size
            if command == words.KEEP:
                keep(t)
                t.slots[slot].size = 0
        elif command == words.CUT:
            if is_live:
                cut(t, request[at + 1], request[at + 2], request[at + 3])
        elif command == words.CLEAR:
            route = request[at + 1]
            if is_live and not (is_kept(t, route) and _clear(t, route)):
                state = words.GAVE_UP
        elif command == words.LAY:
            route, entry_time, exit_time = request[at + 1], request[at + 2], request[at + 3]
            if is_live and not (is_kept(t, route) and _lay(t, route, entry_time, exit_time)):
                state = words.GAVE_UP
        elif command == words.FLOOR:
            if is_live:
                _set_floor(t, request[at + 1], request[at + 2])
        elif command == words.OFFER:
            reply[end] = 0
            end = _offer(t, request, at, reply, end) if is_live else end + 1
        elif command == words.REPORT:
            count = _report_gates(t, reply, end + 3) if is_live else 0
            reply[end], reply[end + 1], reply[end + 2] = state, status.cost, count
            end += 3 + 3 * count
            t.slots[slot].size = status.journal_size - status.journal_start if is_live else 0
            t.slots[slot].closed_up = status.closed_up - status.journal_start
            undo(t)
        elif command == words.CLOSE_UP:
            if is_live:
                close_up(t)
        elif command == words.BEST:
            keep_as_best(t)
        elif command == words.SUGGEST:
            for _ in range(request[at + 1]):
                end = _suggest(t, reply, end)
        at += _size(request, at)
    return end
