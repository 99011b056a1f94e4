"""What both sides of a live corridor's NATS calls must agree on."""

import struct

from railstitch.runtime.errors import ServiceError
from railstitch.runtime.live.clock import ClockKind
from railstitch.v1 import live_plan_pb2
from railstitch.wire import coordination
from railstitch.wire.enums import Pairing

EDITION = 100 * coordination.EDITION + 1
"""Raise its last term with any change to roll_call.proto, or to `stamped`."""

HEARTBEAT_SECONDS = 0.5

CLOCKS = Pairing(ClockKind, live_plan_pb2.ClockKind, "CLOCK_KIND")

_TERM = struct.Struct("<q")


def stamped(term: int, request: bytes) -> bytes:
    """A planning request carries its leader's term, so that a deposed one disturbs no run."""
    return _TERM.pack(term) + request


def term_of(request: bytes) -> int:
    if len(request) < _TERM.size:
        raise ServiceError("the request names no term")
    return int(_TERM.unpack_from(request)[0])


def without_stamp(request: bytes) -> bytes:
    return request[_TERM.size :]
