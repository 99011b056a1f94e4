"""A part of a DISPLIB problem as a source of engine problems."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from railstitch.area.displib import timing
from railstitch.area.displib.checking import check_share
from railstitch.area.displib.problem import plan_of, problem_of
from railstitch.engine.pieces import Gates, Piece
from railstitch.engine.problem import Problem, Schedule, Train
from railstitch.engine.pruning import on_a_path, renumbered
from railstitch.model.area import AreaKind
from railstitch.model.displib import DelayTerm
from railstitch.model.displib_part import Part, PartLeg
from railstitch.model.errors import InputError, Mistake
from railstitch.model.outline import LegOutline, LegTerms, Outline
from railstitch.model.plan import Plan

GUIDE_RATE = 1
"""What a desk alone supposes that a second's delay costs a train in the areas further on."""


class DisplibSource:
    """A piece charges the part's own cost terms, and none of the `LegTerms`."""

    def __init__(self, part: Part) -> None:
        self.part = part

    def outline(self) -> Outline:
        return self._outline

    def own_terms(self) -> Sequence[LegTerms]:
        return tuple(
            LegTerms(
                due=timing.earliest_exit(leg.operations, leg.projection),
                delay_rate=seen.rate if leg.leaves_by is None else max(seen.rate, GUIDE_RATE),
            )
            for leg, seen in zip(self.part.legs, self._outline.legs, strict=True)
        )

    def piece(self, terms: Sequence[LegTerms]) -> Piece:
        trains, gates = [], []
        for leg, leg_terms, train in zip(self.part.legs, terms, self._problem.trains, strict=True):
            numbers = self._still_open(leg, leg_terms)
            if numbers is None:
                trains.append(train)
                gates.append(Gates(leg.entries, leg.exits))
            else:
                successors = [operation.successors for operation in train.operations]
                trains.append(Train(train.name, renumbered(train.operations, successors, numbers)))
                gates.append(Gates(_kept(leg.entries, numbers), _kept(leg.exits, numbers)))
        return Piece(replace(self._problem, trains=tuple(trains)), tuple(gates))

    def plan(self, terms: Sequence[LegTerms], schedule: Schedule) -> Plan:
        paths, events = [], []
        for leg, leg_terms, path in zip(self.part.legs, terms, schedule, strict=True):
            if (numbers := self._still_open(leg, leg_terms)) is not None:
                old = list(numbers)
                path = tuple(start._replace(operation=old[start.operation]) for start in path)
            paths.append(path)
            events += [
                (start.time, start.order, leg.train, original)
                for start in path
                if (original := leg.originals[start.operation]) is not None
            ]
        check_share(self.part, tuple(paths))
        return plan_of(events)

    @cached_property
    def _problem(self) -> Problem:
        legs = self.part.legs
        names = [str(leg.train) for leg in legs]
        return problem_of(names, [leg.operations for leg in legs], self.part.objective)

    @cached_property
    def _outline(self) -> Outline:
        terms = defaultdict(list)
        for term in self.part.objective:
            terms[term.train].append(term)
        legs = tuple(_leg_outline(leg, terms[index]) for index, leg in enumerate(self.part.legs))
        return Outline(area=self.part.area, kind=AreaKind.TERRITORY, cost_scale=1, legs=legs)

    def _still_open(self, leg: PartLeg, terms: LegTerms) -> dict[int, int] | None:
        """New numbers for the operations that lead to an offered track. None if all are offered."""
        if terms.paces is None:
            return None
        offered = {index for index, track in leg.exits.items() if track in terms.paces}
        if len(offered) == len(leg.exits):
            return None
        if not offered:
            cause = (
                f"train {leg.train} leaves by no track of boundary {leg.leaves_by} that the next "
                "area knows. Use parts that were cut together."
            )
            raise InputError([Mistake(self.part.area, cause)])
        successors = [operation.successors for operation in leg.operations]
        return on_a_path(successors, leg.entries or [0], offered)


def _kept(tracks: Mapping[int, str], numbers: Mapping[int, int]) -> dict[int, str]:
    return {numbers[index]: track for index, track in tracks.items() if index in numbers}


def _leg_outline(leg: PartLeg, terms: Sequence[DelayTerm]) -> LegOutline:
    entries = list(leg.entries) or [0]
    deadline, rate = timing.deadline_and_rate(leg.operations, entries, terms)
    first = leg.operations[0]
    return LegOutline(
        train=str(leg.train),
        stage=leg.stage,
        enters_by=leg.enters_by,
        leaves_by=leg.leaves_by,
        standing=leg.enters_by is None and bool(first.resources) and first.start_ub is not None,
        entry=_departure(leg) if leg.projection is None else leg.projection,
        least_time=timing.least_time(leg.operations, entries),
        earliest_exit=timing.earliest_exit(leg.operations),
        deadline=deadline,
        rate=rate,
        paces=dict.fromkeys(leg.entries.values(), 0),
    )


def _departure(leg: PartLeg) -> int:
    """When the train sets off: its entry operation only marks where it waits until then."""
    first = leg.operations[0]
    ready = min((leg.operations[each].start_lb for each in first.successors), default=0)
    return max(first.start_lb, ready - first.min_duration)
