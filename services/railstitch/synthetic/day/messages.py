"""What a simulated desk sends."""

from typing import NamedTuple

from railstitch.model.changes import AreaChange


class Message(NamedTuple):
    now: int
    """The railway's time when it is sent."""
    area: str
    change: AreaChange
    request_id: str
    """A message that is sent again has the same."""
