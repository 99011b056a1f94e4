"""What a day leaves behind, however it was planned."""

from dataclasses import dataclass, field

from railstitch.model.changes import Event


@dataclass
class Record:
    plans: list[bytes] = field(default_factory=list)
    """Every one that was published, as the store keeps it."""
    events: dict[str, list[Event]] = field(default_factory=dict)
    """By area."""
    refusals: list[str] = field(default_factory=list)
