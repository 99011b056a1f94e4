"""An area's side of moves across areas: many trials at once, each in a slot of the journal."""

from railstitch.engine.kernel import words
from railstitch.engine.kernel.choosing import choose, excess, window
from railstitch.engine.kernel.compiling import entry_point, inlined, merged
from railstitch.engine.kernel.inside import propose_inside
from railstitch.engine.kernel.journal import OP, begin_trial, is_full, keep, note_op, take_up, undo
from railstitch.engine.kernel.mending import mend
from railstitch.engine.kernel.moves import keep_as_best, label_budget
from railstitch.engine.kernel.patches import agree, patch
from railstitch.engine.kernel.paths import cut, lay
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
def _lay(t: Tables, route: int) -> bool:
    train, head, rejoin, _ = read_header(t, route)
    if t.trains[train].head != head or t.trains[train].rejoin != rejoin:
        return False
    lay(t, route)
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
    reply[end], first = 0, end + 1
    while reply[end] < wanted:
        count = status.found_count
        if search(t, train, count + 1, refuges) == count:
            break
        way = first + reply[end] * words.WAY_SIZE
        reply[end] += write_way(t, t.found[count], reply, first, way)
    return int(first + reply[end] * words.WAY_SIZE)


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
            at = end + words.GATE_SIZE * count
            reply[at], reply[at + 1], reply[at + 2] = gate, t.prospects[op].track, t.ops[op].time
            reply[at + 3] = earliest_start(t, op, t.prospects[op].own_earliest)[0]
            count += 1
    for index in range(count):
        t.gate_marks[reply[end + words.GATE_SIZE * index]] = 0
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
def _report_delays(t: Tables, reply: Words, end: int) -> int:
    reply[end] = 0
    for train in range(t.status[0].trains):
        reply[end] += int(excess(t, train))
        reply[end + 1 + train] = int(t.trains[train].cost - t.trains[train].least_cost)
    return end + 1 + t.status[0].trains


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
    if command in (words.BEGIN, words.RESUME):
        return bool(0 <= request[at + 1] < len(t.slots))
    if command in (words.CUT, words.OFFER):
        return bool(0 <= request[at + 1] < legs)
    return bool(command != words.FLOOR or 0 <= request[at + 1] < 2 * legs)


@inlined
def _room_needed(t: Tables, request: Words, at: int) -> int:
    if request[at] == words.OFFER:
        return int(1 + words.WAY_SIZE * request[at + 3])
    if request[at] in (words.SUGGEST, words.INSIDE):
        return int(1 + (3 + len(t.picks)) * request[at + 1])
    return 3 + words.GATE_SIZE * len(t.gate_marks)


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
        if state == words.DONE and command in (words.OFFER, words.REPORT, words.KEEP):
            state = retime(t, FOREVER)
        is_live = state == words.DONE
        if command in (words.BEGIN, words.RESUME):
            slot, state = request[at + 1], words.DONE
            if command == words.BEGIN:
                begin_trial(t, slot)
            else:
                take_up(t, slot)
            status.reported = status.journal_size
        elif command == words.KEEP:
            if not is_live:
                return NOT_UNDERSTOOD
            agree(t)
            keep(t)
        elif command == words.CUT:
            if is_live:
                cut(t, request[at + 1], request[at + 2], request[at + 3])
        elif command == words.PATCH:
            if is_live and not (is_kept(t, request[at + 1]) and patch(t, request[at + 1])):
                state = words.GAVE_UP
        elif command == words.LAY:
            if is_live and not (is_kept(t, request[at + 1]) and _lay(t, request[at + 1])):
                state = words.GAVE_UP
        elif command == words.FLOOR:
            if is_live:
                _set_floor(t, request[at + 1], request[at + 2])
        elif command == words.OFFER:
            reply[end] = 0
            end = _offer(t, request, at, reply, end) if is_live else end + 1
            undo(t)
        elif command == words.REPORT:
            count = _report_gates(t, reply, end + 3) if is_live else 0
            reply[end], reply[end + 1], reply[end + 2] = state, status.cost, count
            end += 3 + words.GATE_SIZE * count
            t.slots[slot].size = status.journal_size - status.journal_start if is_live else 0
            t.slots[slot].closed_up = status.closed_up - status.journal_start
            undo(t)
        elif command == words.CLOSE_UP:
            if is_live:
                close_up(t)
        elif command == words.MEND:
            if is_live:
                state = mend(t)
        elif command == words.BEST:
            keep_as_best(t)
        elif command == words.SUGGEST:
            for _ in range(request[at + 1]):
                end = _suggest(t, reply, end)
        elif command == words.DELAYS:
            end = _report_delays(t, reply, end)
        elif command == words.INSIDE:
            end = propose_inside(t, request[at + 1], float(request[at + 2]), reply, end)
        at += _size(request, at)
    return end
