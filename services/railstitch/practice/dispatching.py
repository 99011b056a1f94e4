"""The heuristic: take the conflicts in time order, and settle each by priority."""

import heapq
from collections import Counter
from collections.abc import Sequence

from railstitch.engine.problem import Problem, Schedule, Start
from railstitch.practice.courses import FOR_EVER, Course, Use
from railstitch.practice.effort import Effort, GaveUpError
from railstitch.practice.meets import Decision, Meet
from railstitch.practice.proposals import Proposal
from railstitch.practice.sheet import Obstacles, Sheet, Spans

_PATIENCE = 3
"""Two trains that are in conflict more often than this are taken to be heading for a deadlock."""


class Dispatcher:
    """The same problem always gets the same schedule. `priorities` are by train, 1 first."""

    def __init__(self, problem: Problem, priorities: Sequence[int], effort: Effort) -> None:
        self._problem, self._effort, self._sheet = problem, effort, Sheet(problem, priorities)
        self._alone: dict[int, Course] = {}
        self._coming: list[Use] = []
        self.conflicts: Counter[frozenset[int]] = Counter()
        """By pair of trains."""

    def schedule(self) -> Schedule:
        """Raises GaveUpError if it comes to a conflict that it cannot settle."""
        sheet = self._sheet
        self._project()
        while self._coming:
            use = heapq.heappop(self._coming)
            if use is sheet.next_use(use.train):
                if (other := sheet.settle(use)) is not None:
                    self._resolve(use, other)
                self._expect(use.train)
        self._drop_needless_waits()
        courses = (sheet.courses[train] for train in range(len(sheet.trains)))
        return tuple(tuple(Start(s.operation, s.start) for s in each.steps) for each in courses)

    def _project(self) -> None:
        """Each train as it would run alone, but for those that it is formed with."""
        sheet = self._sheet
        closures = Obstacles(lambda resource: sheet.closed.get(resource, []))
        for train, choices in enumerate(sheet.trains):
            proposal = Proposal(sheet, self._effort, -FOR_EVER)
            if not proposal.route(train, closures):
                raise GaveUpError(f"train {choices.name} cannot run even alone")
            self._adopt(proposal)
        self._alone = dict(sheet.courses)
        for train, choices in enumerate(sheet.trains):
            proposal = Proposal(sheet, self._effort, -FOR_EVER)
            if (time := proposal.too_soon(train)) is not None and not proposal.hold(
                train, time, {}
            ):
                raise GaveUpError(f"train {choices.name} cannot be formed in time")
            self._adopt(proposal)

    def _resolve(self, use: Use, other: Use) -> None:
        sheet, pair = self._sheet, frozenset((use.train, other.train))
        self.conflicts[pair] += 1
        decision = self._decide(use, other, is_wary=self.conflicts[pair] > _PATIENCE)
        if decision is None:
            raise self._blocked(use, other)
        sheet.gives_way_to[decision.waits].add(decision.goes)
        sheet.gives_way_to[decision.goes].discard(decision.waits)
        self._adopt(decision.proposal)

    def _blocked(self, use: Use, other: Use) -> GaveUpError:
        one, two = sorted(self._sheet.trains[each.train].name for each in (use, other))
        place = self._problem.resources[use.resource]
        return GaveUpError(f"trains {one} and {two} block each other at {place}")

    def _decide(self, use: Use, other: Use, *, is_wary: bool) -> Decision | None:
        """Each way of looking is tried only if the one before finds nothing.

        Wary, the train that gives way keeps clear of all that are under way. Ordinarily it minds
        the other alone. As a last resort, what was settled with third trains is opened again.
        """
        now, uses = max(use.start, other.start), (use, other)
        leeways = FOR_EVER, self._separation(use), 0
        if is_wary:
            under_way = [
                n for n, c in self._sheet.courses.items() if c.steps[0].start <= now < c.free
            ]
            if decision := Meet(self._sheet, self._effort, uses, now, under_way).decision([0]):
                return decision
        return Meet(self._sheet, self._effort, uses, now, ()).decision(leeways) or Meet(
            self._sheet, self._effort, uses, -FOR_EVER, ()
        ).decision(leeways[1:])

    def _separation(self, use: Use) -> int:
        course = self._sheet.courses[use.train]
        claims = (
            claim for step in course.steps for claim in course.operations[step.operation].claims
        )
        return max((claim.end for claim in claims if not claim.from_start), default=0)

    def _adopt(self, proposal: Proposal) -> None:
        for train, course in proposal.courses.items():
            self._sheet.change(course)
            self._expect(train)

    def _expect(self, train: int) -> None:
        if (use := self._sheet.next_use(train)) is not None:
            heapq.heappush(self._coming, use)

    def _drop_needless_waits(self) -> None:
        """A train may have been held for one that has since been held itself."""
        sheet = self._sheet
        for course in sorted(sheet.courses.values(), key=lambda each: each.steps[0].start):
            train, proposal = course.train, Proposal(sheet, self._effort, FOR_EVER)
            if (course.cost, course.end) <= (self._alone[train].cost, self._alone[train].end):
                continue
            is_routed = proposal.route(train, self._all_but(course), below=course.cost + 1)
            partners = sheet.trains[train].partners
            if (
                is_routed
                and proposal.loss < (0, 0)
                and all(proposal.too_soon(n) is None for n in partners)
            ):
                sheet.change(proposal.courses[train])
                while (use := sheet.next_use(train)) is not None:
                    if (other := sheet.settle(use)) is not None:
                        raise self._blocked(use, other)

    def _all_but(self, course: Course) -> Obstacles:
        sheet = self._sheet
        since = sheet.trains[course.train].earliest

        def spans_on(resource: int) -> Spans:
            uses = sheet.settled(resource, since, course.free)
            others = [(use.start, use.end) for use in uses if use.train != course.train]
            return [*others, *sheet.closed.get(resource, ()), (course.free, 2 * FOR_EVER)]

        return Obstacles(spans_on)
