"""Live plans, line-ups and comparisons as tables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from railstitch.cli.live.wording import show_table
from railstitch.cli.screen import say
from railstitch.cli.status import bad_input
from railstitch.formats.change_wording import change_text, minutes_text
from railstitch.formats.mistakes import quoted, suggestion
from railstitch.formats.railway import Railway
from railstitch.model.figures import cost_text, counted
from railstitch.model.live import AreaPlan
from railstitch.model.plan import Movement, Passage
from railstitch.v1 import chief_pb2, trial_pb2
from railstitch.wire.changes import change_from_wire

_MOST_NAMED = 12


def show_shares(
    shares: Sequence[AreaPlan], on: Railway, train: str | None = None, with_ended: bool = False
) -> None:
    """A row for each train, or for each track of one train."""
    journeys: dict[str, list[Movement]] = defaultdict(list)
    movements = (each for share in shares for each in share.movements if each.passages)
    for movement in sorted(movements, key=lambda each: each.passages[0].enter):
        journeys[movement.train].append(movement)
    if train is not None:
        if train not in journeys:
            cause = f"the plan has no train {quoted(train)}.{suggestion(train, journeys)}"
            raise bad_input("TRAIN", cause)
        _show_journey(journeys[train], on)
        return
    shown = [j for j in journeys.values() if with_ended or j[-1].passages[-1].leave >= on.now]
    headings = ("train", "enters", "leaves", "now on", "next stop", "cost")
    show_table(headings, (_train_row(each, shares, on) for each in shown))
    if ended := len(journeys) - len(shown):
        say(f"--all also shows {counted(ended, 'train')} that left.")


def _train_row(journey: Sequence[Movement], shares: Sequence[AreaPlan], on: Railway) -> list[str]:
    def at(movement: Movement, words: str) -> str:
        return f"{movement.area} {words}" if len(shares) > 1 else words

    first, last = journey[0], journey[-1]
    ahead = [(m, p) for m in journey for p in m.passages if p.leave > on.now]
    here = (at(m, p.track) for m, p in ahead[:1] if p.enter <= on.now)
    stops = (
        at(m, f"{p.track} {on.clock(p.arrive)} to {on.clock(p.leave)}")
        for m, p in ahead
        if p.leave > p.arrive
    )
    return [
        first.train,
        at(first, on.clock(first.passages[0].enter)),
        at(last, on.clock(last.passages[-1].leave)),
        next(here, ""),
        next(stops, ""),
        cost_text(sum(share.costs.get(first.train, 0) for share in shares)),
    ]


def _show_journey(journey: Sequence[Movement], on: Railway) -> None:
    rows = (
        (m.area, p.track, *map(on.clock, (p.enter, p.arrive, p.leave)), _remarks(p, on))
        for m in journey
        for p in m.passages
    )
    show_table(("area", "track", "enters", "at its end", "leaves", ""), rows)


def _remarks(passage: Passage, on: Railway) -> str:
    remarks = [each.kind.replace("_", " ") for each in passage.work]
    if passage.leave > passage.arrive:
        remarks.insert(0, f"stands {minutes_text(passage.leave - passage.arrive)}")
    if passage.speed_limit is not None:
        remarks.append(f"slowed to {on.speed_text(passage.speed_limit)}")
    return ", ".join(remarks)


def show_lineups(answer: chief_pb2.GetLineupsResponse, on: Railway, with_past: bool) -> None:
    say(f"Revision {answer.revision}, made at {on.clock(answer.now)}.")
    for lineup in answer.lineups:
        say("", f"Line-up at {lineup.boundary}")
        rows = (
            (on.clock(each.time), each.train, each.from_area, each.to_area, each.track)
            for each in lineup.crossings
            if with_past or each.time >= on.now
        )
        show_table(("time", "train", "from", "to", "track"), rows)


def show_notices(notices: Iterable[str]) -> None:
    say(*(f"Note: {each}" for each in dict.fromkeys(notices)))


def changes_text(changed: Mapping[str, int], since: int) -> str:
    trains = sorted(train for train, revision in changed.items() if revision > since)
    if len(trains) > _MOST_NAMED:
        return f"{len(trains)} trains changed"
    return f"{', '.join(trains) or 'no train'} changed"


def show_trial(trial: trial_pb2.Trial, on: Railway) -> None:
    say(f"What-if {trial.id} by {trial.who}, on revision {trial.revision}:")
    for each in trial.changes:
        say(f"  {each.area or 'corridor'}: {change_text(change_from_wire(each.change), on)}")
    before, after = trial.comparison.cost_before, trial.comparison.cost_after
    say(f"The cost goes from {cost_text(before)} to {cost_text(after)} ({after - before:+,.2f}).")
    if trains := trial.comparison.trains:
        headings = ("train", "ends", "would end", "later by", "cost", "would cost", "")
        show_table(headings, (_comparison_row(each, on) for each in trains))
    else:
        say("No train runs otherwise.")
    show_notices([*trial.plan.notices, *(n for area in trial.plan.areas for n in area.notices)])
    say(f"`railstitch chief publish {trial.id}` makes it live, until {on.clock(trial.good_until)}.")


def _comparison_row(change: trial_pb2.TrainChange, on: Railway) -> list[str]:
    was, will_be = change.HasField("end_before"), change.HasField("end_after")
    return [
        change.train,
        on.clock(change.end_before) if was else "-",
        on.clock(change.end_after) if will_be else "-",
        minutes_text(change.end_after - change.end_before) if was and will_be else "-",
        cost_text(change.cost_before) if was else "-",
        cost_text(change.cost_after) if will_be else "-",
        "other tracks" if change.is_rerouted else "",
    ]
