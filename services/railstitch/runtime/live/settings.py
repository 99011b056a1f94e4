"""How a live service runs."""

from dataclasses import dataclass, field

from railstitch.model.live import Habits
from railstitch.runtime.live.clock import ClockKind
from railstitch.runtime.store.settings import StoreSettings


@dataclass(frozen=True, kw_only=True)
class LiveSettings:
    clock: ClockKind = ClockKind.WALL
    habits: Habits = field(default_factory=Habits)
    store: StoreSettings = field(default_factory=StoreSettings)
    """Only an orchestrator's count."""
    refine_seconds: float = 2.0
    """How long an idle leader searches at a time for a better plan. With 0 it never does."""
    silence_seconds: float = 2.5
    """An area that does not even say that it is busy for so long is silent."""
