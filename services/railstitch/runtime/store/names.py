"""What a corridor's streams and their subjects are called, and who needs which."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass

from railstitch.runtime.addresses import token

ORDERS, PLANS, LEASE = "orders", "plans", "lease"
LIST_STREAMS = "$JS.API.STREAM.NAMES"

_LONGEST_HINT = 60
_READING = ("INFO", "MSG.GET")


@dataclass(frozen=True)
class Place:
    """Where one of a corridor's streams is."""

    corridor: str
    part: str
    """ORDERS, PLANS, LEASE or an `area_part`."""

    @property
    def stream(self) -> str:
        """NATS makes a folder of it, so names must not differ by case alone, nor be long."""
        whole = f"{token(self.corridor)}.{self.part}"
        hint = re.sub(r"[^A-Za-z0-9-]+", "_", whole)[:_LONGEST_HINT]
        return f"railstitch_{hint}_{hashlib.sha256(whole.encode()).hexdigest()[:16]}"

    def subject(self, ending: str) -> str:
        return f"{_root(self.corridor)}.{self.part}.{ending}"

    def api(self, action: str) -> str:
        return stream_api(action, self.stream)


def stream_api(action: str, stream: str) -> str:
    return f"$JS.API.STREAM.{action}.{stream}"


def area_part(area: str) -> str:
    return f"area.{token(area)}"


def is_log(part: str) -> bool:
    return re.fullmatch(rf"{ORDERS}|{PLANS}|area\.[A-Za-z0-9_%=-]{{1,128}}", part) is not None


def places(corridor: str, areas: Iterable[str]) -> list[Place]:
    return [Place(corridor, part) for part in (LEASE, PLANS, ORDERS, *map(area_part, areas))]


def all_subjects(corridor: str) -> str:
    return f"{_root(corridor)}.>"


def area_permissions(corridor: str, area: str) -> list[str]:
    """The subjects on which an area's service publishes. Replies come to its own inbox."""
    own = Place(corridor, area_part(area))
    return [own.subject(">"), *_apis([own], *_READING, "PURGE")]


def orchestrator_permissions(corridor: str, areas: Iterable[str]) -> list[str]:
    own = places(corridor, ())
    return [
        *(place.subject(">") for place in own),
        *_apis(own, "PURGE"),
        *_apis(places(corridor, areas), *_READING, "CREATE", "UPDATE"),
    ]


def backup_permissions(corridor: str) -> list[str]:
    """To back up and to restore. Any stream, as those of areas that have gone are copied too."""
    actions = (*_READING, "CREATE", "UPDATE", "DELETE")
    return [LIST_STREAMS, all_subjects(corridor), *(stream_api(each, "*") for each in actions)]


def _root(corridor: str) -> str:
    return f"railstitch.{token(corridor)}.store"


def _apis(streams: Iterable[Place], *actions: str) -> list[str]:
    return [place.api(action) for place in streams for action in actions]
