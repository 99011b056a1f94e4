"""Gathering the areas' accounts of the final plan."""

from collections.abc import Sequence

from railstitch.model.answers import Share
from railstitch.model.outcome import Outcome
from railstitch.orchestrator.run import Run


async def briefed(run: Run, shares: Sequence[Share] | None, outcome: Outcome) -> Outcome:
    return outcome
