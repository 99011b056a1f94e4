"""Which trains are in a live plan, and how far each is planned."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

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
    trouble: str | None
    """Why it cannot be planned to its end."""


class Roster:
    """A silent area's outline is that of its last share."""

    def __init__(
        self,
        chart: Chart,
        outlines: Sequence[Outline],
        silent: Collection[str],
        base: LivePlan | None,
        now: int,
        habits: Habits,
    ) -> None:
        self._chart, self._silent, self._now, self._habits = chart, silent, now, habits
        self._last: dict[str, list[Movement]] = defaultdict(list)
        for movement in base.plan.movements if base else ():
            self._last[movement.train].append(movement)
        listed, retired = by_train(outlines), base.retired if base else frozenset()
        workings = {t: self._working(t, own) for t, own in listed.items() if t not in retired}
        self.workings: list[Working] = []
        self.retiring: set[str] = set()
        self.notices: list[str] = []
        overdue = [self._enrol(group) for group in _formed_together(workings)]
        if any(overdue):
            self.notices.append(f"Trains left out as more than a day overdue: {sum(overdue)}.")
        self.retired = frozenset(t for t in retired if silent or t in listed) | self.retiring

    def _working(self, train: str, stages: Sequence[Stage]) -> Working:
        chart, ordered = self._chart, in_order(self._chart, stages)
        if not ordered:
            return Working(train, (), "no area that answers has the start of its journey")
        train_class = ordered[0].outline.train_class
        if train_class not in chart.classes:
            return Working(train, (), f'the corridor has no class "{train_class}"')
        agreed = {movement.area for movement in self._last.get(train, ())}

        def is_plannable(stage: Stage) -> bool:
            return chart.areas[stage.area] not in self._silent or chart.areas[stage.area] in agreed

        ordered = list(takewhile(is_plannable, ordered))
        boundary = chart.boundaries.get(ordered[-1].outline.leaves_by or "") if ordered else None
        if boundary is None:
            return Working(train, ordered, None)
        beyond = next(each for each in boundary.areas if each != chart.areas[ordered[-1].area])
        has = "is silent" if beyond in self._silent else "does not have it"
        return Working(train, ordered, f"it is bound for {beyond}, which {has}")

    def _enrol(self, group: Sequence[Working]) -> int:
        """Trains that are formed of each other come and go together. Counts those overdue."""
        now, last = self._now, [m for each in group for m in self._last.get(each.train, ())]
        entries = [each.stages[0].outline.entry for each in group if each.stages]
        if last and all(each.passages[-1].leave < now - OLDEST_REPORT for each in last):
            self.retiring.update(each.train for each in group)
        elif not last and entries and max(entries) < now - OVERDUE:
            return len(group)
        elif last or min(entries, default=now) <= now + self._habits.horizon:
            is_out = any(map(self._is_under_way, group))
            is_whole = not any(each.trouble for each in group)
            for each in group:
                is_planned = bool(each.stages) and (is_whole or is_out)
                self.workings += [each] if is_planned else []
                if each.trouble:
                    how = "is planned only in part" if is_planned else "is left out"
                    self.notices.append(f"Train {each.train} {how}: {each.trouble}.")
        return 0

    def _is_under_way(self, working: Working) -> bool:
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
