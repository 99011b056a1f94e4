"""Trains' journeys through the corridor, joined up from the areas' outlines."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from railstitch.area.terms import terms_along
from railstitch.model.corridor import Chart
from railstitch.model.errors import InputError, Mistake
from railstitch.model.outline import LegOutline, LegTerms, Outline
from railstitch.model.plan import Crossing

SENDER, RECEIVER = 0, 1


class Stage(NamedTuple):
    """One leg of a journey. Areas are numbered as in the chart."""

    area: int
    leg: int
    outline: LegOutline


@dataclass(frozen=True)
class Journey:
    train: str
    stages: tuple[Stage, ...]
    first_crossing: int
    """Its crossings are numbered on from this one: the first ends its first stage."""
    priority: int

    @property
    def is_standing(self) -> bool:
        return self.stages[0].outline.standing


class Side(NamedTuple):
    """One area's end of a crossing. Crossing n has the sides 2n + SENDER and 2n + RECEIVER."""

    area: int
    gate: int
    journey: int


class Journeys:
    """All that the orchestrator knows of the trains. Raises InputError if legs do not join up."""

    def __init__(self, chart: Chart, outlines: Sequence[Outline]) -> None:
        self.chart = chart
        self.outlines = outlines
        self.all: list[Journey] = []
        self.sides: list[Side] = []
        self.side_at: list[dict[int, int]] = [{} for _ in outlines]
        """By area and gate."""
        self.place_of: dict[tuple[int, int], tuple[int, int]] = {}
        """By area and leg: the journey and the stage."""
        mistakes: list[Mistake] = []
        for train, stages in by_train(outlines).items():
            ordered = in_order(chart, stages)
            causes = list(_faults(chart, stages, ordered))
            mistakes += [Mistake(chart.name, f"train {train} {cause}") for cause in causes]
            if not causes:
                self._add(train, ordered)
        if mistakes:
            raise InputError(mistakes)

    def _add(self, train: str, stages: Sequence[Stage]) -> None:
        number, train_class = len(self.all), stages[0].outline.train_class
        priority = 0 if train_class is None else self.chart.classes[train_class].priority
        self.all.append(Journey(train, tuple(stages), len(self.sides) // 2, priority))
        for index, stage in enumerate(stages):
            self.place_of[stage.area, stage.leg] = number, index
        for sender, receiver in pairwise(stages):
            for area, gate in (
                (sender.area, 2 * sender.leg + 1),
                (receiver.area, 2 * receiver.leg),
            ):
                self.side_at[area][gate] = len(self.sides)
                self.sides.append(Side(area, gate, number))

    @property
    def crossing_count(self) -> int:
        return len(self.sides) // 2

    def journey_over(self, crossing: int) -> int:
        return self.sides[2 * crossing].journey

    def entered(self, crossing: int) -> LegOutline:
        """The leg that begins with the crossing."""
        side = self.sides[2 * crossing + RECEIVER]
        return self.outlines[side.area].legs[side.gate // 2]

    def crossing(self, crossing: int, track: int | str, time: int) -> Crossing:
        """Areas number a crossing's tracks in the order of their names."""
        leg = self.entered(crossing)
        return Crossing(
            train=leg.train,
            boundary=leg.enters_by or "",
            track=track if isinstance(track, str) else sorted(leg.paces)[track],
            time=time,
            from_area=self.chart.areas[self.sides[2 * crossing + SENDER].area],
            to_area=self.chart.areas[self.sides[2 * crossing + RECEIVER].area],
        )

    def terms(self) -> list[list[LegTerms]]:
        """By area and leg."""
        found = {
            (stage.area, stage.leg): terms
            for journey in self.all
            for stage, terms in zip(journey.stages, self._terms_of(journey), strict=True)
        }
        return [
            [found[area, leg] for leg in range(len(outline.legs))]
            for area, outline in enumerate(self.outlines)
        ]

    def _terms_of(self, journey: Journey) -> list[LegTerms]:
        legs = [stage.outline for stage in journey.stages]
        return terms_along(legs, self.chart.classes.get(legs[0].train_class or ""))

    @cached_property
    def formed_after(self) -> dict[int, set[int]]:
        """For a journey: those that come before it on the track of a formation."""
        numbers = {journey.train: number for number, journey in enumerate(self.all)}
        return {
            number: {numbers[each] for s in journey.stages for each in s.outline.formed_after}
            for number, journey in enumerate(self.all)
        }


def by_train(outlines: Sequence[Outline]) -> dict[str, list[Stage]]:
    stages = defaultdict(list)
    for area, outline in enumerate(outlines):
        for leg, leg_outline in enumerate(outline.legs):
            stages[leg_outline.train].append(Stage(area, leg, leg_outline))
    return stages


def in_order(chart: Chart, stages: Sequence[Stage]) -> list[Stage]:
    """As many of a train's legs as follow each other from where it starts."""
    left = sorted(stages, key=lambda stage: stage.outline.stage or 0)
    ordered: list[Stage] = []
    while following := next((each for each in left if _follows(chart, ordered, each)), None):
        ordered.append(following)
        left.remove(following)
    return ordered


def _follows(chart: Chart, before: Sequence[Stage], stage: Stage) -> bool:
    if not before:
        return stage.outline.enters_by is None
    boundary = chart.boundaries.get(before[-1].outline.leaves_by or "")
    return (
        boundary is not None
        and boundary.id == stage.outline.enters_by
        and set(boundary.areas) == {chart.areas[before[-1].area], chart.areas[stage.area]}
    )


def _faults(chart: Chart, stages: Sequence[Stage], ordered: Sequence[Stage]) -> Iterator[str]:
    if ordered and (boundary := ordered[-1].outline.leaves_by) is not None:
        area = chart.areas[ordered[-1].area]
        yield f"leaves {area} by {boundary}, but no area takes it there. Add it to the next area."
    elif astray := [chart.areas[stage.area] for stage in stages if stage not in ordered]:
        yield f"is in {', '.join(astray)}, but does not get there from where it starts."
    classes = {stage.outline.train_class for stage in stages}
    if len(classes) > 1:
        yield f"has the classes {' and '.join(sorted(map(str, classes)))}. Give it one."
    elif unknown := classes - {None, *chart.classes}:
        yield f'is of class "{unknown.pop()}", which the corridor\'s classes.csv does not have.'
