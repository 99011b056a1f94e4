"""Holds and their causes on the screen."""

from collections import defaultdict

from railstitch.area.account.wording import hold_text
from railstitch.checks.wording import duration
from railstitch.cli.briefing.topics import Only
from railstitch.cli.briefing.wording import clock, minutes, money, show_table
from railstitch.cli.screen import say
from railstitch.model.briefing import Briefing, Delay
from railstitch.model.figures import counted
from railstitch.model.holds import Cause, Hold, chain_of

_SHARED = (Cause.CLOSURE, Cause.SLOW_ORDER, Cause.WORK)


def show_holds(briefing: Briefing, only: Only) -> None:
    rows = (
        (
            *(hold.number, clock(briefing, hold.start), hold.train, f"{hold.place}, {hold.area}"),
            *(minutes(hold.seconds), hold.why, hold.because or ""),
        )
        for hold in briefing.holds
        if only.has(hold.train, hold.area)
    )
    show_table("Holds", ">hold|from|train|at|>min|waits|>see", rows)


def show_first_causes(briefing: Briefing, most: int) -> None:
    """A closure, a slow order or one train's work counts once, however many wait for it."""
    following: dict[object, list[Hold]] = defaultdict(list)
    for hold in briefing.holds:
        if not hold.cause.is_delay:
            continue
        first = briefing.holds[hold.first - 1]
        shared = first.cause, first.by_train, first.cause_area, first.cause_place, first.detail
        following[shared if first.cause in _SHARED else first].append(hold)
    if following:
        say("", "What holds trains longest, with all that follows from it", style="bold")
    for holds in sorted(following.values(), key=_total, reverse=True)[:most]:
        trains = counted(len({hold.train for hold in holds}), "train")
        first = briefing.holds[holds[0].first - 1]
        waits = f"train {first.train} waits at {first.place} in {first.area} {first.why}"
        say(f"{minutes(_total(holds)):>7} min, {trains}: {waits}.")


def _total(holds: list[Hold]) -> int:
    return sum(hold.seconds for hold in holds)


def show_why(briefing: Briefing, train: str) -> None:
    delay = next(each for each in briefing.delay_by_train if each.train == train)
    holds = [hold for hold in briefing.holds if hold.train == train]
    kept = _total([hold for hold in holds if hold.cause.is_delay])
    held = f"is held for {duration(kept)}" if kept else "is never held"
    late = f"ends {duration(delay.seconds)} later than" if delay.seconds else "ends as soon as"
    cost = f"it could alone, and costs {money(delay.cost)}"
    say(f"Train {train} {held}. It {late} {cost}.", style="bold")
    _show_own_stops(briefing, train)
    _show_slow_running(briefing, delay)
    told: set[int] = set()
    for hold in holds:
        say("", f"{clock(briefing, hold.start)}  {hold_text(hold)}.")
        told.add(hold.number)
        for earlier in chain_of(hold, briefing.holds)[1:]:
            since = f"from {clock(briefing, earlier.start)}"
            above = ", as above" if earlier.number in told else ""
            say(f"    because {since} {hold_text(earlier)}{above}.")
            if above:
                break
            told.add(earlier.number)


def _show_own_stops(briefing: Briefing, train: str) -> None:
    calls = [call for call in briefing.calls if call.train == train]
    stops, waits = sum(call.stop for call in calls), sum(call.wait for call in calls)
    parts = [f"{duration(stops)} for its stops"] if stops else []
    parts += [f"{duration(waits)} for its departure times"] if waits else []
    if parts:
        say(f"At its calls it stands {' and '.join(parts)}, which is no hold.")
    last = next((call for call in reversed(calls) if call.lateness is not None), None)
    if last is not None:
        late = f"{duration(last.lateness)} late" if last.lateness else "on time"
        say(f"It reaches {last.place} {late}.")


def _show_slow_running(briefing: Briefing, delay: Delay) -> None:
    slowings = [each for each in briefing.slowings if each.train == delay.train]
    for each in slowings:
        order = f"the slow order on {each.place} in {each.area}"
        order += f": {each.reason}" if each.reason else ""
        say(f"From {clock(briefing, each.start)} it loses {duration(each.seconds)} to {order}.")
    rest = delay.seconds - delay.held - sum(each.seconds for each in slowings)
    if rest > 0 and briefing.time_zone is not None:
        say(f"It loses {duration(rest)} on slower tracks, such as sidings, or in extra stops.")
