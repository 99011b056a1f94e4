"""How often a login may be tried.

Attempts count by where they come from, so that nobody elsewhere can lock a dispatcher out.
"""

from collections import defaultdict
from functools import partial

from railstitch.runtime.limits import Bucket

_FOR_ONE_NAME = 0.5
_FOR_ALL_NAMES = 5
"""Attempts a second from one address."""


class Throttle:
    def __init__(self) -> None:
        self._by_peer: dict[str, Bucket] = defaultdict(partial(Bucket, _FOR_ALL_NAMES))
        self._by_name: dict[tuple[str, str], Bucket] = defaultdict(partial(Bucket, _FOR_ONE_NAME))

    def take(self, peer: str, name: str) -> float:
        """Counts an attempt and gives 0, or else gives the seconds until one may be made."""
        return self._by_peer[peer].take() or self._by_name[peer, name].take()

    def forgive(self, peer: str, name: str) -> None:
        self._by_name.pop((peer, name), None)

    def tidy(self) -> None:
        for peer in [peer for peer, bucket in self._by_peer.items() if bucket.is_full]:
            del self._by_peer[peer]
        for key in [key for key, bucket in self._by_name.items() if bucket.is_full]:
            del self._by_name[key]
