"""Settling one conflict: which of two trains gives way, and where."""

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

    def decision(self, leeways: Sequence[int]) -> Decision | None:
        """The one that loses least. Of equals, the first use's train gives way."""
        for own, other in (self._uses, self._uses[::-1]):
            for leeway in leeways:
                if not self._try(own, other, leeway):
                    break
            if self._best is not None and self._best.proposal.loss <= (0, 0):
                break
        return self._best

    def _try(self, own: Use, other: Use, leeway: int) -> bool:
        """One train gives way, counting on the other to lose `leeway` seconds if need be.

        True if the other did have to, so that a smaller leeway may lead to something else.
        """
        proposal = Proposal(self._sheet, self._effort, self._now)
        most = float("inf") if self._best is None else self._best.proposal.loss[0]
        if not proposal.hold(own.train, own.start, self._regard(other.train, leeway), most):
            return False
        clash = proposal.course(own.train).first_clash(proposal.course(other.train))
        if clash is None:
            self._consider(Decision(proposal, own.train, other.train))
            return False
        since, regard = min(clash, other.start), self._regard(own.train, 0)
        if leeway and proposal.hold(other.train, since, regard, most - proposal.loss[0]):
            self._consider(Decision(proposal, other.train, own.train))
        return True

    def _regard(self, train: int, leeway: int) -> dict[int, int]:
        together = train, *self._sheet.trains[train].partners
        return self._bystanders | dict.fromkeys(together, leeway)

    def _consider(self, decision: Decision) -> None:
        if self._best is None or decision.proposal.loss < self._best.proposal.loss:
            self._best = decision
