"""Writing requests, and reading replies that may be damaged."""

from railstitch.engine.kernel import words
from railstitch.engine.kernel.chair.ledger import Ledger
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.ways import Words


@compiled
def add(c: Ledger, area: int, word: int) -> None:
    c.requests[c.areas[area].request_end].value = word
    c.areas[area].request_end += 1


@compiled
def say(c: Ledger, area: int, command: int, argument: int) -> None:
    add(c, area, command)
    add(c, area, argument)


@compiled
def say_floor(c: Ledger, side: int, time: int) -> None:
    say(c, c.sides[side].area, words.FLOOR, c.sides[side].gate)
    add(c, c.sides[side].area, time)


@inlined
def take(c: Ledger, area: int, replies: Words) -> int:
    """The next word of the area's reply."""
    row = c.areas[area]
    if row.reply_at >= row.reply_end:
        c.status[0].is_damaged = True
        return 0
    row.reply_at += 1
    return int(replies[row.reply_at - 1])


@compiled
def take_below(c: Ledger, area: int, replies: Words, limit: int) -> int:
    """The same, for a count or an index."""
    word = take(c, area, replies)
    if 0 <= word < limit:
        return word
    c.status[0].is_damaged = True
    return 0


@inlined
def new_stamp(c: Ledger) -> int:
    c.status[0].stamp += 1
    return c.status[0].stamp
