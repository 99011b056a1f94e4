"""What the areas come up with: moves to try across areas, and changes inside their own."""

from railstitch.engine.kernel import words
from railstitch.engine.kernel.chair.ledger import MOVES_IN_STOCK, Ledger
from railstitch.engine.kernel.chair.messages import add, say, take, take_below
from railstitch.engine.kernel.chair.scouting import begin_train, found, pick
from railstitch.engine.kernel.chair.settling import begin_trial
from railstitch.engine.kernel.chance import below, exponential, uniform
from railstitch.engine.kernel.compiling import compiled, inlined
from railstitch.engine.kernel.ticks import NONE
from railstitch.engine.kernel.ways import Words

_MOST_ATTEMPTS = 64
_LEAST_STOCK = 2
_ROUNDS_A_SCOUT = 6
"""About. An area has in stock what all the scouts that start in a round could need."""


@compiled
def _new_move(c: Ledger, allowance: float) -> int:
    """A slot whose move has ended, or NONE. Slot 0 is the areas' scratch space."""
    for move in range(1, len(c.moves)):
        row = c.moves[move]
        if row.phase <= 0:
            row.allowance, row.rounds_left = allowance, c.settings[0].most_rounds
            row.found_count = row.shift_count = 0
            return move
    return NONE


@inlined
def _stage_at(c: Ledger, stage: int, time: int) -> int:
    """The stage, from this one on, that the train is in at the time."""
    while c.stages[stage].exit != NONE and c.agreed[c.stages[stage].exit].time <= time:
        stage += 1
    return stage


@inlined
def _draw_area(c: Ledger) -> int:
    """By its share of the delay, or else of the legs."""
    if uniform(c) < c.settings[0].costly_area_share:
        total = 0.0
        for area in range(len(c.areas)):
            total += c.areas[area].delay
        left = total * uniform(c)
        for area in range(len(c.areas)):
            left -= c.areas[area].delay
            if left < 0:
                return area
    return c.stages[below(c, len(c.stages))].area


@inlined
def start_move(c: Ledger) -> None:
    """Take up a suggestion, if the area that is drawn has one."""
    area = _draw_area(c)
    move = _new_move(c, exponential(c, c.status[0].temperature))
    if move == NONE or c.areas[area].stock == 0:
        return
    c.areas[area].stock -= 1
    c.areas[area].attempts_owed += c.settings[0].inside_moves
    c.status[0].moves += 1
    place = area * MOVES_IN_STOCK + c.areas[area].stock
    row, suggestion = c.moves[move], c.suggestions[place]
    row.after, row.until, row.pick_count = suggestion.after, suggestion.until, suggestion.count
    row.closes_up = uniform(c) < c.settings[0].retime_share
    for index in range(row.pick_count):
        train = pick(c, move, index)
        train.first = _stage_at(c, c.suggested[place * words.MOST_LEGS_A_MOVE + index], row.after)
        train.last = _stage_at(c, train.first, row.until)
    begin_train(c, move, 0)


@inlined
def ask_for_suggestions(c: Ledger, area: int) -> None:
    """An area gets a message for this alone only if its stock has run out."""
    row = c.areas[area]
    row.is_called |= row.legs > 0 and (row.stock == 0 or c.status[0].wants_delays)
    if row.is_called:
        wanted = _LEAST_STOCK + c.settings[0].width // _ROUNDS_A_SCOUT
        row.moves_asked = max(0, min(MOVES_IN_STOCK, wanted) - row.stock)
        row.attempts_asked = min(int(row.attempts_owed), _MOST_ATTEMPTS)
        row.attempts_owed -= row.attempts_asked
        if c.status[0].on_trial >= c.settings[0].trials_a_scout * c.settings[0].width:
            row.attempts_asked = 0
        say(c, area, words.SUGGEST, row.moves_asked)
        say(c, area, words.INSIDE, row.attempts_asked)
        add(c, area, int(c.status[0].temperature))
        if c.status[0].wants_delays:
            add(c, area, words.DELAYS)


@inlined
def _hear_move(c: Ledger, area: int, replies: Words) -> None:
    row = c.areas[area]
    place = area * MOVES_IN_STOCK + row.stock
    suggestion, first = c.suggestions[place], place * words.MOST_LEGS_A_MOVE
    suggestion.after, suggestion.until = take(c, area, replies), take(c, area, replies)
    suggestion.count = 0
    for _ in range(take_below(c, area, replies, words.MOST_LEGS_A_MOVE + 1)):
        stage = c.stage_of_leg[row.first_leg + take_below(c, area, replies, row.legs)]
        c.suggested[first + suggestion.count] = c.stages[stage].first
        same = first
        while c.suggested[same] != c.stages[stage].first:
            same += 1
        suggestion.count += same == first + suggestion.count  # A journey may have two legs here.
    row.stock += suggestion.count > 0


@inlined
def _hear_inside_move(c: Ledger, area: int, replies: Words) -> None:
    move = _new_move(c, float(take(c, area, replies)))
    count = take_below(c, area, replies, words.MOST_LEGS_A_MOVE + 1)
    for index in range(count):
        path = take(c, area, replies)
        if move != NONE:
            new = found(c, move, index)
            new.area, new.path, new.is_change = area, path, True
            new.entry = new.exit = NONE
    if move != NONE and count > 0:
        c.moves[move].found_count = count
        begin_trial(c, move)


@inlined
def hear_suggestions(c: Ledger, area: int, replies: Words) -> None:
    row = c.areas[area]
    for _ in range(row.moves_asked):
        _hear_move(c, area, replies)
    for _ in range(take_below(c, area, replies, row.attempts_asked + 1)):
        _hear_inside_move(c, area, replies)
    if c.status[0].wants_delays:
        row.delay = take(c, area, replies)
        for leg in range(row.legs):
            c.stages[c.stage_of_leg[row.first_leg + leg]].delay = take(c, area, replies)
