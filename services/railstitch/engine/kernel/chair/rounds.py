"""A round takes every move one step further, with one message to each area."""

from railstitch.engine.kernel import words
from railstitch.engine.kernel.chair.crossings import compare, touch, view
from railstitch.engine.kernel.chair.ledger import DROPPED, NO_WAY, ON_TRIAL, SCOUTING, Ledger
from railstitch.engine.kernel.chair.messages import add
from railstitch.engine.kernel.chair.scouting import ask_for_ways, begin_train, found, hear_ways
from railstitch.engine.kernel.chair.settling import (
    ask_for_reports,
    begin_trial,
    hear_reports,
    keep,
    share_an_area,
)
from railstitch.engine.kernel.chair.suggesting import (
    ask_for_suggestions,
    hear_suggestions,
    start_move,
)
from railstitch.engine.kernel.chance import uniform
from railstitch.engine.kernel.compiling import compiled, entry_point, inlined
from railstitch.engine.kernel.ticks import NONE
from railstitch.engine.kernel.ways import Words


@entry_point
def begin_building(c: Ledger) -> None:
    """Start move 0, which is filled in. With no train, it closes up the whole agreed plan."""
    if c.moves[0].pick_count > 0:
        begin_train(c, 0, 0)
        return
    begin_trial(c, 0)
    for side in range(len(c.sides)):
        if c.agreed[side].track != NONE:
            touch(c, 0, side >> 1)
            view(c, 0, side).is_due = True


@entry_point
def write_requests(c: Ledger) -> None:
    if c.status[0].is_improving:
        room, c.status[0].on_trial = c.settings[0].width, 0
        for move in range(len(c.moves)):
            room -= c.moves[move].phase == SCOUTING
            c.status[0].on_trial += c.moves[move].phase == ON_TRIAL
        for _ in range(room):
            start_move(c)
    for move in range(len(c.moves)):
        if c.moves[move].phase == SCOUTING:
            ask_for_ways(c, move)
        elif c.moves[move].phase == ON_TRIAL and not c.moves[move].is_settled:
            ask_for_reports(c, move)
    for area in range(len(c.areas) if c.status[0].is_improving else 0):
        ask_for_suggestions(c, area)


@inlined
def _is_change(c: Ledger, move: int) -> bool:
    is_change = not c.status[0].is_improving
    for index in range(c.moves[move].found_count):
        is_change |= found(c, move, index).is_change
    return is_change


@inlined
def _judge(c: Ledger, move: int) -> None:
    """Once no time can fall, the cost only rises."""
    row = c.moves[move]
    may_fall = row.state == words.DONE and compare(c, move)
    row.rounds_left = max(0, row.rounds_left - 1)
    if row.state != words.DONE:
        row.phase = DROPPED
        c.status[0].cuts += c.status[0].is_improving and row.state != words.GAVE_UP
    elif (row.rise > row.allowance and not may_fall) or not (row.rounds_left or row.is_settled):
        row.phase = DROPPED
    elif row.is_settled and row.rise == 0 and c.status[0].is_improving:
        row.phase = ON_TRIAL if uniform(c) < c.settings[0].neutral_share else DROPPED


@inlined
def _must_wait(c: Ledger, move: int) -> bool:
    """A large gain takes long to settle, and never would if small ones kept upsetting it."""
    bar = min(0, c.moves[move].rise) - c.settings[0].deference * c.status[0].temperature
    for other in range(len(c.moves)):
        row = c.moves[other]
        is_better = row.phase == ON_TRIAL and not row.is_settled and row.rise < bar
        if is_better and share_an_area(c, move, other):
            return True
    return False


@inlined
def _next_to_keep(c: Ledger) -> int:
    best = NONE
    for move in range(len(c.moves)):
        row = c.moves[move]
        is_ready = row.phase == ON_TRIAL and row.is_settled
        if is_ready and (best == NONE or row.rise < c.moves[best].rise) and not _must_wait(c, move):
            best = move
    return best


@compiled
def _call_it_best(c: Ledger) -> None:
    c.status[0].best_cost = c.status[0].cost
    for area in range(len(c.areas)):
        if not c.areas[area].has_best:
            c.areas[area].has_best = True
            add(c, area, words.BEST)


@entry_point
def begin_improving(c: Ledger) -> None:
    c.status[0].is_improving = True
    _call_it_best(c)


@entry_point
def read_replies(c: Ledger, replies: Words) -> None:
    """Each area that was called has its `reply_at` and `reply_end` set."""
    status = c.status[0]
    for move in range(len(c.moves)):
        row = c.moves[move]
        if row.phase == ON_TRIAL and not row.is_settled:
            hear_reports(c, move, replies)
            _judge(c, move)
        elif row.phase == SCOUTING:
            hear_ways(c, move, replies)
            status.cuts += status.is_improving and row.phase == NO_WAY
            if row.phase == ON_TRIAL and _is_change(c, move):
                begin_trial(c, move)
            elif row.phase == ON_TRIAL:
                row.phase = DROPPED
    for area in range(len(c.areas)):
        if c.areas[area].is_called:
            if status.is_improving:
                hear_suggestions(c, area, replies)
            status.is_damaged |= c.areas[area].reply_at != c.areas[area].reply_end
            c.areas[area].is_called = False
            c.areas[area].request_end = c.areas[area].request_start
    status.wants_delays = False
    while not status.is_damaged:
        move = _next_to_keep(c)
        if move == NONE:
            break
        keep(c, move)
        if status.is_improving and status.cost < status.best_cost:
            _call_it_best(c)
