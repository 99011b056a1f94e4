"""The chief dispatcher's briefing on the wire, and in protobuf's JSON."""

from typing import Any

from google.protobuf import json_format

from railstitch.model.briefing import Briefing
from railstitch.model.holds import Hold
from railstitch.v1 import briefing_pb2 as wire
from railstitch.wire.records import record_from_wire, record_to_wire


def briefing_to_wire(briefing: Briefing) -> wire.Briefing:
    return record_to_wire(briefing, wire.Briefing())


def briefing_from_wire(briefing: wire.Briefing) -> Briefing:
    return record_from_wire(Briefing, briefing)


def hold_to_wire(hold: Hold) -> wire.Hold:
    return record_to_wire(hold, wire.Hold())


def briefing_to_json(briefing: Briefing) -> dict[str, Any]:
    return json_format.MessageToDict(briefing_to_wire(briefing), preserving_proto_field_name=True)


def briefing_from_json(document: dict[str, Any]) -> Briefing:
    """Raises ValueError, which says what is wrong and where."""
    try:
        return briefing_from_wire(json_format.ParseDict(document, wire.Briefing()))
    except json_format.ParseError as error:
        raise ValueError(str(error).splitlines()[0]) from None
    except KeyError:
        raise ValueError("a hold lacks its cause, or a line of the log its happening.") from None
