"""The briefing's topics, each in full."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from railstitch.cli.briefing.wording import clock, minutes, money, show_table
from railstitch.cli.lineups import show_lineup
from railstitch.cli.screen import say
from railstitch.model.briefing import (
    FURTHER_COSTS,
    USUAL_COSTS,
    Briefing,
    Delay,
    Shifts,
    TerminalSummary,
    summed,
)


class Only(NamedTuple):
    """What the reader has asked for. None is everything."""

    train: str | None = None
    area: str | None = None

    def has(self, train: str, *areas: str) -> bool:
        return self.train in (None, train) and self.area in (None, *areas)


def show_lineups(briefing: Briefing, only: Only) -> None:
    shown = False
    for lineup in briefing.lineups:
        crossings = [c for c in lineup.crossings if only.has(c.train, c.from_area, c.to_area)]
        if crossings:
            show_lineup(lineup.boundary, lineup.name, crossings, briefing.time_zone)
            shown = True
    if not shown:
        say("No boundary is crossed.")


def show_deviations(briefing: Briefing, only: Only) -> None:
    """Those of the terminals, unless the reader asks for others or there are no terminals."""
    terminals = {each.area for each in briefing.terminals} if only == Only() else set()
    rows = (
        (
            *(each.area, each.train, clock(briefing, each.projected)),
            *(clock(briefing, each.planned), minutes(each.shift, signed=True), each.group or ""),
        )
        for each in briefing.deviations
        if only.has(each.train, each.area) and (each.area in terminals or not terminals)
    )
    title = "Departures against the projections"
    show_table(title, "from|train|projected|planned|>shift min|>group", rows)
    chosen = [each for each in briefing.terminals if only.area in (None, each.area)]
    if chosen and only.train is None:
        show_groups(chosen)


def show_groups(terminals: Iterable[TerminalSummary]) -> None:
    rows = (
        (_named(each), group, shifts.trains, *_sizes(shifts))
        for each in terminals
        for group, shifts in (("1: later", each.later), ("2: earlier", each.earlier))
    )
    title = "Departures from terminals against the projections, in minutes"
    show_table(title, "terminal|group|>trains|>max|>min|>mean", rows)


def _sizes(shifts: Shifts) -> list[str]:
    sizes = shifts.most, shifts.least, shifts.mean
    return [minutes(size) if shifts.trains else "-" for size in sizes]


def show_dwell(briefing: Briefing) -> None:
    rows = (
        (
            *(_named(each), each.trains, each.iterations),
            *map(minutes, (each.minimum_dwell, each.final_dwell, each.slack_dwell)),
        )
        for each in briefing.terminals
    )
    headings = "terminal|>trains|>iterations|>minimum|>final|>slack"
    show_table("Dwell in terminals, in minutes over all trains", headings, rows)


def _named(terminal: TerminalSummary) -> str:
    return terminal.area if terminal.name == terminal.area else f"{terminal.name} ({terminal.area})"


def show_crews(briefing: Briefing, only: Only) -> None:
    calls = [each for each in briefing.crew_calls if only.has(each.train, each.area)]
    if not calls:
        say("No crew is changed.")
    for area in briefing.delay_by_area:
        rows = [
            (
                "at once" if each.call == briefing.start else clock(briefing, each.call),
                *(each.train, clock(briefing, each.on_duty), clock(briefing, each.departs)),
                *(each.place, each.track, minutes(each.shift, signed=True)),
            )
            for each in calls
            if each.area == area.area
        ]
        if rows:
            headings = "call|train|on duty|departs|at|track|>min after\nprojection"
            show_table(f"Crew calls in {area.area}", headings, rows)


def show_delay(briefing: Briefing, only: Only) -> None:
    if only != Only():
        chosen = [each for each in briefing.delays if only.has(each.train, each.area)]
        show_sums("Delay", "train|area", chosen, [(each.train, each.area) for each in chosen])
        return
    trains = briefing.delay_by_train
    show_sums("Delay by train", "train|class", trains, [(d.train, d.train_class) for d in trains])
    if briefing.delay_by_class:
        show_classes(briefing)
    show_areas(briefing)


def show_classes(briefing: Briefing) -> None:
    names = [(each.train_class, each.trains) for each in briefing.delay_by_class]
    show_sums("Delay by class", "class|>trains", briefing.delay_by_class, names)


def show_areas(briefing: Briefing) -> None:
    names = [(each.area, each.trains) for each in briefing.delay_by_area]
    show_sums("Delay by area", "area|>trains", briefing.delay_by_area, names)


def show_sums(
    title: str, headings: str, delays: Sequence[Delay], names: Sequence[tuple[str, object]]
) -> None:
    """A cost that few railways have gets a column only if there is any."""
    whole = summed(delays)
    costs = [*USUAL_COSTS, *(n for n in FURTHER_COSTS if any(getattr(d, n) for d in delays))]
    rows = [(*name, *_losses(delay, costs)) for name, delay in zip(names, delays, strict=True)]
    total = [("all", "", *_losses(whole, costs))] if len(rows) > 1 else []
    columns = "|".join(">" + name.replace("_", "\n") for name in (*costs, "total_cost"))
    show_table(title, f"{headings}|>delay\nmin|>held\nmin|{columns}", rows + total)


def _losses(delay: Delay, costs: Iterable[str]) -> list[str]:
    amounts = *(getattr(delay, name) for name in costs), delay.cost
    return [minutes(delay.seconds), minutes(delay.held), *map(money, amounts)]


def show_log(briefing: Briefing) -> None:
    say(*(f"{entry.seconds:6.2f} s  {entry.text}" for entry in briefing.log))
