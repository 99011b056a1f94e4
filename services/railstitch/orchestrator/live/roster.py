"""Which trains are in a live plan, and how far each is planned."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from railstitch.model.corridor import Chart
from railstitch.model.live import OLDEST_REPORT, OVERDUE, Habits, LivePlan
from railstitch.model.outline import Outline
from railstitch.model.plan import Movement
from railstitch.orchestrator.journeys import Stage, by_train, in_order


@dataclass(frozen=True)
class Working:
    """A train's journey, as far as it can be planned."""

    train: str
    stages: Sequence[Stage]
    entries: Sequence[int]
    """Of all its legs, planned or not."""
    namesakes: Sequence[str]
    """The areas where another train starts under its id."""
    trouble: str | None
    """Why it cannot be planned to its end."""


class Roster:
    """A silent area's outline is that of its last share. A train `with_news` may be running later
    than the last plan has it, so it does not leave the plan yet."""

    def __init__(
        self,
        chart: Chart,
        outlines: Sequence[Outline],
        silent: Collection[str],
        base: LivePlan | None,
        now: int,
        habits: Habits,
        with_news: Collection[str],
    ) -> None:
        self._with_news = with_news
        self._chart, self._silent, self._now, self._habits = chart, silent, now, habits
        self._last: dict[str, list[Movement]] = defaultdict(list)
        for movement in base.plan.movements if base else ():
            self._last[movement.train].append(movement)
        self._listed = by_train(outlines)
        self._retired = base.retired if base else frozenset()
        self._ends: dict[str, int] = {}
        self._enrol_all()

    def end_in(self, train: str, area: int) -> None:
        """The train cannot go on from this area to the next."""
        self._ends[train] = area
        self._enrol_all()

    def _enrol_all(self) -> None:
        listed = {t: own for t, own in self._listed.items() if t not in self._retired}
        self.workings: list[Working] = []
        self.retiring: set[str] = set()
        self.notices: list[str] = []
        for group in _formed_together({t: self._working(t, own) for t, own in listed.items()}):
            self._enrol(group)
        known = (each for each in self._retired if self._silent or each in self._listed)
        self.retired = frozenset(known) | self.retiring
        if self.retired and not (self.workings or self.notices):
            self.notices.append(
                "No train is due. The earlier ones have run, or are more than a day overdue."
            )

    def _working(self, train: str, stages: Sequence[Stage]) -> Working:
        chart, agreed = self._chart, {movement.area for movement in self._last.get(train, ())}
        # A desk may add a train under the id of one that another has on the line, which goes first.
        ordered = in_order(chart, sorted(stages, key=lambda s: chart.areas[s.area] not in agreed))
        others = [stage for stage in stages if stage not in ordered]
        working = partial(
            Working,
            train,
            entries=[stage.outline.entry for stage in stages],
            namesakes=[chart.areas[each.area] for each in others if each.outline.enters_by is None],
        )
        if not ordered:
            who = "no area that answers" if self._silent else "no area"
            return working((), trouble=f"{who} has the start of its journey")
        train_class = ordered[0].outline.train_class
        if train_class not in chart.classes:
            return working((), trouble=f'the corridor has no class "{train_class}"')
        planned: list[Stage] = []
        for stage in ordered:
            area = chart.areas[stage.area]
            if planned and planned[-1].area == self._ends.get(train):
                return working(
                    planned, trouble=f"it cannot get to a track on which {area} takes it"
                )
            if area in self._silent and area not in agreed:
                break
            planned.append(stage)
        boundary = chart.boundaries.get(planned[-1].outline.leaves_by or "") if planned else None
        if boundary is None:
            return working(planned, trouble=None)
        beyond = next(each for each in boundary.areas if each != chart.areas[planned[-1].area])
        has = "is silent" if beyond in self._silent else "does not have it"
        return working(planned, trouble=f"it is bound for {beyond}, which {has}")

    def _enrol(self, group: Sequence[Working]) -> None:
        """Trains that are formed of each other come and go together."""
        now, last = self._now, [m for each in group for m in self._last.get(each.train, ())]
        entries = [entry for each in group for entry in each.entries]
        ends = [each.passages[-1].leave + OLDEST_REPORT for each in last]
        may_be_late = bool(last) and any(each.train in self._with_news for each in group)
        if max(ends or [max(entries) + OVERDUE]) < now and not may_be_late:
            self.retiring.update(each.train for each in group)
        elif last or min(entries) <= now + self._habits.horizon:
            is_out = any(map(self.is_under_way, group))
            troubled = next((each.train for each in group if each.trouble), None)
            for each in group:
                is_planned = bool(each.stages) and (is_out or troubled is None)
                self.workings += [each] if is_planned else []
                if each.trouble or not is_planned:
                    how = "is planned only in part" if is_planned else "is left out"
                    why = each.trouble or f"it is in a formation with {troubled}"
                    self.notices.append(f"Train {each.train} {how}: {why}.")
                self.notices += (
                    f"The train {each.train} that starts in {area} is left out, as another train "
                    "has that id. Cancel it there, and add it under an id of its own."
                    for area in each.namesakes
                )

    def is_under_way(self, working: Working) -> bool:
        """Or so soon to be that it must be planned, or in a silent area's plan."""
        soon = self._now + self._habits.freeze
        return bool(working.stages) and (
            working.stages[0].outline.standing
            or any(
                each.passages[0].enter < soon or each.area in self._silent
                for each in self._last.get(working.train, ())
            )
        )

    def names(self) -> dict[int, dict[int, str]]:
        """By area and leg. What follows a silent area is negotiated as a train of its own."""
        names: dict[int, dict[int, str]] = defaultdict(dict)
        for working in self.workings:
            name = working.train
            for area, leg, _ in working.stages:
                if self._chart.areas[area] in self._silent:
                    name = f"{working.train} (from {self._chart.areas[area]})"
                names[area][leg] = name
        return names

    def crossings(self) -> Iterator[tuple[Stage, Stage]]:
        """Each as the stage that it ends and the one that it begins."""
        return (pair for each in self.workings for pair in pairwise(each.stages))


def _formed_together(workings: Mapping[str, Working]) -> Iterator[list[Working]]:
    mates = defaultdict(set)
    for train, working in workings.items():
        for other in (each for stage in working.stages for each in stage.outline.formed_after):
            mates[train].add(other)
            mates[other].add(train)
    unseen = dict(workings)
    while unseen:
        group = [unseen.pop(next(iter(unseen)))]
        for working in group:
            group += [unseen.pop(each) for each in sorted(mates[working.train] & unseen.keys())]
        yield group
