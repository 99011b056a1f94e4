"""How any solver's run ends."""

from dataclasses import dataclass

from railstitch.model.plan import Plan


@dataclass(frozen=True, kw_only=True)
class Attempt:
    status: str
    seconds: float = 0.0
    plan: Plan | None = None
    """Not yet checked."""
    bound: float | None = None
    first_plan_seconds: float | None = None
