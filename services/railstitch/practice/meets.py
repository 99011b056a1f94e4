"""Settling one conflict: which of two trains gives way, and where."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from railstitch.practice.courses import Use
from railstitch.practice.effort import Effort
from railstitch.practice.proposals import Proposal
from railstitch.practice.sheet import Sheet


class Decision(NamedTuple):
    proposal: Proposal
    waits: int
    goes: int


class Meet:
    """Two uses of a resource overlap. Whoever gives way keeps clear of the `bystanders` too."""

    def __init__(
        self, sheet: Sheet, effort: Effort, uses: Sequence[Use], now: int, bystanders: Iterable[int]
    ) -> None:
        self._sheet, self._effort, self._uses, self._now = sheet, effort, uses, now
        self._bystanders = dict.fromkeys(bystanders, 0)
        self._best: Decision | None = None
        self._senior = sheet.senior(*(use.train for use in uses))

    def decision(self, leeways: Sequence[int]) -> Decision | None:
        """The one that costs the train with priority least, and of those the one that loses least.

        Of equals, the first use's train gives way.
        """
        one, two = sorted(self._uses, key=lambda use: use.train == self._senior)
        for own, other in ((one, two), (two, one)):
            for leeway in leeways:
                if not self._try(own, other, leeway):
                    break
            if self._best is not None and self._rank(self._best) <= (0, 0, 0):
                break
        return self._best

    def _try(self, own: Use, other: Use, leeway: int) -> bool:
        """One train gives way, counting on the other to lose `leeway` seconds if need be.

        True if the other did have to, so that a smaller leeway may lead to something else.
        """
        proposal = Proposal(self._sheet, self._effort, self._now)
        regard = self._regard(other.train, leeway)
        if not proposal.hold(own.train, own.start, regard, self._most(own.train)):
            return False
        clash = proposal.course(own.train).first_clash(proposal.course(other.train))
        if clash is None:
            self._consider(Decision(proposal, own.train, other.train))
            return False
        since, regard = min(clash, other.start), self._regard(own.train, 0)
        most = self._most(other.train, lost=proposal.loss[0])
        if leeway and proposal.hold(other.train, since, regard, most):
            self._consider(Decision(proposal, other.train, own.train))
        return True

    def _most(self, train: int, lost: int = 0) -> float:
        """What the train may lose, beside what is `lost` already, to match the best so far."""
        if self._best is None:
            return math.inf
        senior, total, _ = self._rank(self._best)
        if train == self._senior:
            return senior
        return math.inf if senior else total - lost

    def _rank(self, decision: Decision) -> tuple[int, int, int]:
        proposal, senior = decision.proposal, self._senior
        if senior is None:
            return 0, *proposal.loss
        lost = proposal.course(senior).cost - self._sheet.courses[senior].cost
        return max(0, lost), *proposal.loss

    def _regard(self, train: int, leeway: int) -> dict[int, int]:
        together = train, *self._sheet.trains[train].partners
        return self._bystanders | dict.fromkeys(together, leeway)

    def _consider(self, decision: Decision) -> None:
        if self._best is None or self._rank(decision) < self._rank(self._best):
            self._best = decision
