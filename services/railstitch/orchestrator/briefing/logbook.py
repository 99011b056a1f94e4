"""A run's rounds and cuts in dispatchers' words. However long the run, the log stays short."""

from collections.abc import Iterator
from typing import NamedTuple

from railstitch.model.briefing import Happening, LogEntry
from railstitch.model.figures import cost_text, counted
from railstitch.model.outcome import Outcome, Phase, Status

MOST_LINES = 40
"""For the rounds before the first plan, and as many for the better plans after it."""


class Mark(NamedTuple):
    """Where a run stood at some moment."""

    seconds: float
    round: int = 0
    cuts: int = 0
    mismatches: int = 0
    cost: float | None = None


class _Series:
    """Keeps the first mark, the last, and evenly spaced ones between, each with its number."""

    def __init__(self) -> None:
        self.marks: list[tuple[int, Mark]] = []
        self._count = 0
        self._stride = 1

    def add(self, mark: Mark) -> None:
        if self.marks and self.marks[-1][0] % self._stride:
            self.marks.pop()
        if len(self.marks) == MOST_LINES:
            self._stride *= 2
            self.marks = self.marks[::2]
        self.marks.append((self._count, mark))
        self._count += 1


class Logbook:
    def __init__(self) -> None:
        self._notes: list[LogEntry] = []
        self._rounds, self._plans = _Series(), _Series()
        self._cuts: list[Mark] = []

    @property
    def rounds_to_match(self) -> int:
        return self._plans.marks[0][1].round if self._plans.marks else 0

    def phase(self, mark: Mark, phase: Phase) -> None:
        if phase is Phase.ALONE:
            self._notes.append(_entry(mark, Happening.PHASE, "Planning begins."))
        elif phase is Phase.MATCHING:
            differ = counted(mark.mismatches, "crossing")
            text = f"The desks have planned alone, and their line-ups differ on {differ}."
            self._notes.append(_entry(mark, Happening.PHASE, text))

    def note(self, mark: Mark, text: str) -> None:
        self._notes.append(_entry(mark, Happening.PHASE, text))

    def cut(self, mark: Mark) -> None:
        """The next of the outcome's first cuts was heard."""
        self._cuts.append(mark)

    def round(self, mark: Mark) -> None:
        """A round that has ended without a matched plan."""
        self._rounds.add(mark)

    def plan(self, mark: Mark) -> None:
        marks = self._plans.marks
        if not marks or marks[-1][1].cost != mark.cost:
            self._plans.add(mark)

    def entries(self, outcome: Outcome) -> tuple[LogEntry, ...]:
        lines = [*self._notes, *self._cut_lines(outcome)]
        lines += [*self._round_lines(), *self._plan_lines(outcome.areas)]
        end = Mark(outcome.seconds, outcome.rounds)
        return (
            *sorted(lines, key=lambda line: line.seconds),
            *(_entry(end, Happening.CUT, cut.sentence) for cut in outcome.obstacles[:MOST_LINES]),
            _entry(end, Happening.END, self._ending(outcome)),
        )

    def _cut_lines(self, outcome: Outcome) -> Iterator[LogEntry]:
        for mark, cut in zip(self._cuts, outcome.first_cuts, strict=True):
            always = " That holds for every plan." if cut.always else ""
            yield _entry(mark, Happening.CUT, cut.sentence + always)

    def _round_lines(self) -> Iterator[LogEntry]:
        before = Mark(0)
        for _, mark in self._rounds.marks:
            left = counted(mark.mismatches, "crossing")
            text = f"{_span(before, mark)}{left} still to be agreed."
            yield _entry(mark, Happening.ROUND, text)
            before = mark

    def _plan_lines(self, areas: int) -> Iterator[LogEntry]:
        told, before = 0, Mark(0)
        for number, mark in self._plans.marks:
            if number == 0:
                matched = "The line-ups match. " if areas > 1 else ""
                text = f"{matched}The first plan costs {cost_text(mark.cost or 0)}."
            else:
                plans = counted(number - told, "better plan")
                fall = f"from {cost_text(before.cost or 0)} to {cost_text(mark.cost or 0)}"
                text = f"{_span(before, mark)}{plans}; the cost falls {fall}."
            yield _entry(mark, Happening.PLAN, text)
            told, before = number, mark

    def _ending(self, outcome: Outcome) -> str:
        text = _ENDINGS[outcome.status].format(cost=cost_text(outcome.objective or 0))
        if outcome.status is Status.FEASIBLE and outcome.lower_bound:
            text += f" No plan costs less than {cost_text(outcome.lower_bound)}."
        if outcome.rounds:
            text += f" It took {counted(outcome.rounds, 'round')}"
            text += f" and {counted(outcome.cuts, 'cut')}"
            text += f", {len(self._cuts)} of them told here." if outcome.cuts else "."
        return text


_ENDINGS = {
    Status.OPTIMAL: "The final plan costs {cost}, and it is proven that none costs less.",
    Status.FEASIBLE: "The final plan costs {cost}.",
    Status.INFEASIBLE: "It is proven that there is no plan.",
    Status.UNKNOWN: "No plan was found, though one may exist.",
}


def _span(before: Mark, mark: Mark) -> str:
    """The rounds and cuts between two marks, as the opening of a line."""
    if mark.round <= before.round:
        return ""
    first = before.round + 1
    rounds = f"Round {first:,}" if first == mark.round else f"Rounds {first:,} to {mark.round:,}"
    cuts = mark.cuts - before.cuts
    return f"{rounds}, with {counted(cuts, 'cut')}: " if cuts else f"{rounds}: "


def _entry(mark: Mark, happening: Happening, text: str) -> LogEntry:
    return LogEntry(seconds=mark.seconds, round=mark.round, happening=happening, text=text)
