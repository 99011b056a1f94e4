"""Routing a move's trains across areas: each area turns a train's ways in into its ways out.

An area remembers nothing between two such calls. Each sets the scene anew on whatever the agreed
plan is by then, so other moves can be kept meanwhile.
"""

from railstitch.engine.kernel import words
from railstitch.engine.kernel.chair.crossings import add_shift
from railstitch.engine.kernel.chair.ledger import NO_WAY, ON_TRIAL, SCOUTING, Found, Ledger, Stretch
from railstitch.engine.kernel.chair.messages import add, say, say_floor, take, take_below
from railstitch.engine.kernel.chance import exponential, uniform
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.ticks import FOREVER, NONE, TICKS
from railstitch.engine.kernel.ways import Words


@inlined
def pick(c: Ledger, move: int, index: int) -> Stretch:
    return c.picks[move * words.MOST_LEGS_A_MOVE + index]


@inlined
def found(c: Ledger, move: int, index: int) -> Found:
    return c.found[move * words.MOST_LEGS_A_MOVE * c.status[0].most_stages + index]


@inlined
def _offer_at(c: Ledger, move: int, depth: int) -> int:
    return move * c.status[0].most_stages + depth


@inlined
def _draw_manners(c: Ledger, move: int) -> None:
    manners, settings = c.manners[move], c.settings[0]
    manners.ways, manners.margin = settings.ways, int(settings.margin * TICKS)
    manners.tolerance = TICKS + int(exponential(c, settings.tolerance) * TICKS)
    manners.push_weight = int(settings.push_weight * uniform(c) * words.THOUSANDTHS)
    manners.dither = 0
    if uniform(c) < settings.dither_share:
        manners.dither = int(exponential(c, settings.dither) * TICKS)


@compiled
def begin_train(c: Ledger, move: int, index: int) -> None:
    row = c.moves[move]
    if c.status[0].is_improving:
        _draw_manners(c, move)
    row.phase, row.pick, row.stage = SCOUTING, index, pick(c, move, index).first
    row.ways_end, row.seeks_refuge = row.ways_start, c.manners[move].refuges != 0


@inlined
def _set_the_scene(c: Ledger, move: int, area: int) -> None:
    """The trains that are still to be routed are cut, and the others are on their new routes."""
    row = c.moves[move]
    for index in range(row.pick, row.pick_count):
        first, last = pick(c, move, index).first, pick(c, move, index).last
        for stage in range(first, last + 1):
            if c.stages[stage].area == area:
                say(c, area, words.CUT, c.stages[stage].leg)
                add(c, area, row.after if stage == first else -FOREVER)
                add(c, area, row.until if stage == last else FOREVER)
    for index in range(row.found_count):
        new = found(c, move, index)
        if new.area == area:
            say(c, area, words.PATCH, new.path)
            if new.entry != NONE:
                say_floor(c, new.entry, new.time)
            if new.exit != NONE:
                say_floor(c, new.exit, found(c, move, index + 1).time)
    if row.closes_up:
        add(c, area, words.CLOSE_UP)


@inlined
def ask_for_ways(c: Ledger, move: int) -> None:
    row, manners = c.moves[move], c.manners[move]
    area, train = c.stages[row.stage].area, pick(c, move, row.pick)
    c.areas[area].is_called = True
    say(c, area, words.BEGIN, 0)
    if c.status[0].is_improving:
        _set_the_scene(c, move, area)
    say(c, area, words.OFFER, c.stages[row.stage].leg)
    add(c, area, manners.refuges if row.seeks_refuge else 0)
    add(c, area, _most_ways(c, move))
    add(c, area, manners.margin)
    add(c, area, manners.tolerance)
    add(c, area, manners.push_weight)
    add(c, area, manners.dither)
    start = row.ways_end
    if row.stage > train.first:
        start = c.offers[_offer_at(c, move, row.stage - train.first - 1)]
    add(c, area, (row.ways_end - start) // words.WAY_SIZE)
    for place in range(start, row.ways_end):
        add(c, area, c.ways[place].value)


@inlined
def _most_ways(c: Ledger, move: int) -> int:
    row = c.moves[move]
    if row.seeks_refuge:
        return max(1, c.manners[move].refuges)
    return 1 if row.stage == pick(c, move, row.pick).last else c.manners[move].ways


@inlined
def _trace_back(c: Ledger, move: int) -> None:
    """Each way out says which way in it came from."""
    row, first = c.moves[move], pick(c, move, c.moves[move].pick).first
    chosen, end = 0, row.ways_end
    for stage in range(row.stage, first - 1, -1):
        start = c.offers[_offer_at(c, move, stage - first)]
        if not 0 <= chosen < (end - start) // words.WAY_SIZE:
            c.status[0].is_damaged, chosen = True, 0
        way, new = start + chosen * words.WAY_SIZE, found(c, move, row.found_count + stage - first)
        new.area, new.path = c.stages[stage].area, c.ways[way + words.WAY_PATH].value
        new.is_change = c.ways[way + words.WAY_IS_CHANGE].value != 0
        new.entry = c.stages[stage].entry if stage > first else NONE
        new.exit = c.stages[stage].exit if stage < row.stage else NONE
        new.time = c.ways[way + words.WAY_ENTRY_TIME].value
        if new.entry != NONE:
            add_shift(c, move, new.entry >> 1, new.time)
        chosen, end = c.ways[way + words.WAY_ORIGIN].value, start
    row.found_count += row.stage - first + 1


@inlined
def hear_ways(c: Ledger, move: int, replies: Words) -> None:
    """Take the move a stage further, on to its next train, or on trial."""
    row = c.moves[move]
    area, train = c.stages[row.stage].area, pick(c, move, row.pick)
    count = take_below(c, area, replies, _most_ways(c, move) + 1)
    if count == 0:
        if not row.seeks_refuge or row.stage == train.last:
            row.phase = NO_WAY
        row.seeks_refuge = False
        return
    start = row.ways_end
    c.offers[_offer_at(c, move, row.stage - train.first)] = start
    for _ in range(count):
        if row.seeks_refuge:  # The train goes to the last of them.
            row.ways_end = start
        for _ in range(words.WAY_SIZE):
            c.ways[row.ways_end].value = take(c, area, replies)
            row.ways_end += 1
    if row.stage < train.last and c.ways[start + words.WAY_TRACK].value != words.ENDS_HERE:
        row.stage, row.seeks_refuge = row.stage + 1, c.manners[move].refuges != 0
        return
    _trace_back(c, move)
    if row.pick + 1 < row.pick_count:
        begin_train(c, move, row.pick + 1)
    else:
        row.phase = ON_TRIAL
