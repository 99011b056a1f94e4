"""The NATS subjects of a live corridor, besides the store's."""

from railstitch.runtime.addresses import token


def live_subject(corridor: str, area: str) -> str:
    """Where an area takes part in replanning."""
    return f"railstitch.{token(corridor)}.live.{token(area)}"


def desk_subject(corridor: str, area: str) -> str:
    """Where it takes the leader's heartbeats and errands."""
    return f"railstitch.{token(corridor)}.desk.{token(area)}"


def nudge_subject(corridor: str, area: str) -> str:
    """Where it says that it has news."""
    return f"railstitch.{token(corridor)}.nudge.{token(area)}"
