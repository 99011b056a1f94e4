"""Trials: a move's changes are laid, and boundary times are exchanged until they match."""

from railstitch.engine.kernel import words
from railstitch.engine.kernel.chair.crossings import (
    copy_view,
    guess,
    note_shifts,
    shift,
    touch,
    touched,
    view,
)
from railstitch.engine.kernel.chair.ledger import KEPT, ON_TRIAL, Ledger, Part
from railstitch.engine.kernel.chair.messages import add, new_stamp, say, say_floor, take, take_below
from railstitch.engine.kernel.chair.scouting import found
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.ticks import NONE
from railstitch.engine.kernel.ways import Words


@inlined
def _part(c: Ledger, move: int, area: int) -> Part:
    return c.parts[move * len(c.areas) + area]


@compiled
def begin_trial(c: Ledger, move: int) -> None:
    """Start from the agreed plan as it is now."""
    row = c.moves[move]
    row.phase, row.stamp, row.state = ON_TRIAL, new_stamp(c), words.DONE
    row.is_fresh, row.is_settled = True, False
    row.rise = row.touched_count = row.begun_count = 0
    for index in range(row.found_count):
        new = found(c, move, index)
        for side in (new.entry, new.exit):
            if new.is_change and side != NONE:  # Laying it anew forgets its floor.
                touch(c, move, side >> 1)
                view(c, move, side).is_due = True
    for index in range(row.shift_count):
        crossing, ticks = shift(c, move, index).crossing, shift(c, move, index).ticks
        guess(c, move, crossing, c.agreed[2 * crossing].time + ticks)


@compiled
def call(c: Ledger, move: int, area: int, stamp: int) -> None:
    """Have the area take up the trial in this round, whose stamp is given, if it has not yet."""
    row, part = c.moves[move], _part(c, move, area)
    if c.areas[area].opened == stamp:
        return
    c.areas[area].opened, c.areas[area].is_called = stamp, True
    c.called[move * len(c.areas) + row.called_count] = area
    row.called_count += 1
    say(c, area, words.RESUME if part.stamp == row.stamp else words.BEGIN, move)
    if part.stamp != row.stamp:
        part.stamp, part.cost = row.stamp, c.areas[area].cost
        c.begun[move * len(c.areas) + row.begun_count] = area
        row.begun_count += 1


@inlined
def ask_for_reports(c: Ledger, move: int) -> None:
    row, stamp, is_improving = c.moves[move], new_stamp(c), c.status[0].is_improving
    row.called_count = 0
    for index in range(row.found_count if row.is_fresh else 0):
        new = found(c, move, index)
        if new.is_change or not is_improving:
            call(c, move, new.area, stamp)
            say(c, new.area, words.PATCH if is_improving else words.LAY, new.path)
    if row.is_fresh and row.found_count == 0:
        for area in range(len(c.areas)):
            call(c, move, area, stamp)
    for index in range(2 * row.touched_count):
        side = 2 * touched(c, move, index >> 1) + (index & 1)
        if view(c, move, side).is_due:
            call(c, move, c.sides[side].area, stamp)
    for index in range(2 * row.touched_count):
        side = 2 * touched(c, move, index >> 1) + (index & 1)
        own = view(c, move, side)
        if (own.is_due or own.is_aside) and c.areas[c.sides[side].area].opened == stamp:
            say_floor(c, side, own.floor)
            own.is_due = own.is_aside = False
    for index in range(row.called_count):
        area = c.called[move * len(c.areas) + index]
        if row.is_fresh:
            add(c, area, words.CLOSE_UP)
            if is_improving:
                add(c, area, words.MEND)
        add(c, area, words.REPORT)
    row.is_fresh = False


@inlined
def hear_reports(c: Ledger, move: int, replies: Words) -> None:
    row = c.moves[move]
    for index in range(row.called_count):
        area = c.called[move * len(c.areas) + index]
        state, cost = take(c, area, replies), take(c, area, replies)
        row.state = state if row.state == words.DONE else row.state
        row.rise += cost - _part(c, move, area).cost
        _part(c, move, area).cost = cost
        gates = 2 * c.areas[area].legs
        for _ in range(take_below(c, area, replies, gates + 1)):
            gate = take_below(c, area, replies, gates)
            stage = c.stages[c.stage_of_leg[c.areas[area].first_leg + (gate >> 1)]]
            side = stage.exit if gate & 1 else stage.entry
            if side == NONE:
                c.status[0].is_damaged = True
                return
            touch(c, move, side >> 1)
            own = view(c, move, side)
            own.track, own.time = take(c, area, replies), take(c, area, replies)
            own.own, own.is_heard = take(c, area, replies), True


@inlined
def share_an_area(c: Ledger, move: int, other: int) -> bool:
    for index in range(c.moves[move].begun_count):
        if _part(c, other, c.begun[move * len(c.areas) + index]).stamp == c.moves[other].stamp:
            return True
    return False


@inlined
def _is_upset(c: Ledger, move: int, stamp: int) -> bool:
    """Whether the trial has to do with an area in which the trial with this stamp is being kept."""
    row = c.moves[move]
    for index in range(row.begun_count):
        if c.areas[c.begun[move * len(c.areas) + index]].changed == stamp:
            return True
    for index in range(2 * row.touched_count):
        if c.areas[c.sides[2 * touched(c, move, index >> 1) + (index & 1)].area].changed == stamp:
            return True
    return False


@inlined
def _tell_areas(c: Ledger, move: int) -> None:
    row = c.moves[move]
    for index in range(row.begun_count):
        area = c.begun[move * len(c.areas) + index]
        c.areas[area].cost, c.areas[area].has_best = _part(c, move, area).cost, False
        say(c, area, words.RESUME, move)
        add(c, area, words.KEEP)
        say(c, area, words.BEGIN, 0)
    for index in range(2 * row.touched_count):
        side = 2 * touched(c, move, index >> 1) + (index & 1)
        copy_view(view(c, move, side), c.agreed[side])
        if view(c, move, side).is_aside:
            say_floor(c, side, c.agreed[side].floor)
    for index in range(row.begun_count):
        add(c, c.begun[move * len(c.areas) + index], words.KEEP)


@inlined
def keep(c: Ledger, move: int) -> None:
    """Make a settled trial the agreed plan. Other trials in its areas begin again on top of it."""
    row, status = c.moves[move], c.status[0]
    row.phase = KEPT
    status.cost += row.rise
    status.kept += 1
    for index in range(row.begun_count):
        c.areas[c.begun[move * len(c.areas) + index]].changed = row.stamp
    for other in range(len(c.moves)):
        if c.moves[other].phase == ON_TRIAL and _is_upset(c, other, row.stamp):
            note_shifts(c, other)
            c.moves[other].stamp = NONE
    _tell_areas(c, move)
    for other in range(len(c.moves)):
        if c.moves[other].phase == ON_TRIAL and c.moves[other].stamp == NONE:
            begin_trial(c, other)
