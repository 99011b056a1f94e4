"""The briefing on one screen."""

from dataclasses import replace

from railstitch.cli.briefing import topics
from railstitch.cli.briefing.holds import show_first_causes
from railstitch.cli.briefing.timetable import in_words
from railstitch.cli.briefing.wording import clock, minutes
from railstitch.cli.screen import say
from railstitch.model.briefing import Briefing
from railstitch.model.figures import counted

_MOST_TERMINALS = 6
_MOST_AREAS = 12
_WORST = 3


def show_summary(briefing: Briefing) -> None:
    _show_terminals(briefing)
    if briefing.delay_by_class:
        topics.show_classes(briefing)
    if len(briefing.delay_by_area) <= _MOST_AREAS:
        topics.show_areas(briefing)
    show_first_causes(briefing, _WORST)
    say("")
    late = sorted(briefing.delay_by_train, key=lambda each: -each.seconds)[:_WORST]
    if worst := [f"{each.train} ({minutes(each.seconds)} min)" for each in late if each.seconds]:
        say(f"Most delayed trains: {', '.join(worst)}.")
    if punctuality := briefing.punctuality:
        say(f"Punctuality: {in_words(punctuality)}.")
    if calls := briefing.crew_calls:
        soon = sum(each.call == briefing.start for each in calls)
        first = f"{soon:,} at once" if soon else f"the first at {clock(briefing, calls[0].call)}"
        say(f"{counted(len(calls), 'crew')} to call, {first}.")


def _show_terminals(briefing: Briefing) -> None:
    """Of many, those with the most slack."""
    terminals = briefing.terminals
    if len(terminals) > _MOST_TERMINALS:
        terminals = tuple(sorted(terminals, key=lambda each: -each.slack_dwell)[:_MOST_TERMINALS])
        say("", f"Of {len(briefing.terminals)} terminals, these have the most slack dwell.")
    if terminals:
        topics.show_groups(terminals)
        topics.show_dwell(replace(briefing, terminals=terminals))
