"""The records that a live corridor keeps in JetStream, as bytes."""

import zlib
from dataclasses import replace
from typing import TypeVar

from google.protobuf.message import DecodeError, Message

from railstitch.model.live import AreaPlan, LivePlan
from railstitch.v1 import stored_pb2 as wire
from railstitch.v1.live_plan_pb2 import DeskPlan
from railstitch.wire.coordination import leg_outline_from_wire, leg_outline_to_wire
from railstitch.wire.live_plan import (
    area_plan_from_wire,
    area_plan_to_wire,
    live_plan_from_wire,
    live_plan_to_wire,
)
from railstitch.wire.plan import crossing_to_wire

FORMAT = 1
"""Raise it when an earlier release would misread a record, as with a new kind of change."""

_WORTH_COMPRESSING = 1024
_QUICK = 1

Body = TypeVar("Body", bound=Message)


class UnreadableRecordError(ValueError):
    """A stored record is damaged, or was written by a later release."""


def packed(body: Message) -> bytes:
    data = body.SerializeToString(deterministic=True)
    is_large = len(data) >= _WORTH_COMPRESSING
    data = zlib.compress(data, _QUICK) if is_large else data
    return wire.StoredRecord(format=FORMAT, is_compressed=is_large, body=data).SerializeToString()


def unpacked(kind: type[Body], data: bytes) -> Body:
    try:
        record = wire.StoredRecord.FromString(data)
        if not 1 <= record.format <= FORMAT:
            raise UnreadableRecordError(
                f"a stored record has format {record.format}, and this release reads 1 to "
                f"{FORMAT}. Run the release that wrote it, or a later one."
            )
        body = zlib.decompress(record.body) if record.is_compressed else record.body
        return kind.FromString(body)
    except (DecodeError, zlib.error):
        raise UnreadableRecordError("a stored record is damaged. Restore a backup.") from None


def whole_share_to_wire(share: AreaPlan) -> wire.StoredShare:
    legs = map(leg_outline_to_wire, share.legs)
    return wire.StoredShare(share=area_plan_to_wire(share), legs=legs)


def whole_share_from_wire(share: wire.StoredShare) -> AreaPlan:
    legs = tuple(map(leg_outline_from_wire, share.legs))
    return replace(area_plan_from_wire(share.share), legs=legs)


def handout_to_wire(plan: LivePlan, share: AreaPlan) -> wire.StoredHandout:
    """All that an area may know of the plan."""
    area = share.area
    trains = {each.train for each in share.movements} | {each.train for each in share.legs}
    crossings = (each for each in plan.crossings if area in (each.from_area, each.to_area))
    seen = DeskPlan(
        revision=plan.revision,
        now=plan.now,
        share=area_plan_to_wire(share),
        crossings=map(crossing_to_wire, crossings),
        set_aside=sorted(request for log, request in plan.set_aside if log == area),
        changed={train: when for train, when in plan.changed.items() if train in trains},
    )
    legs = map(leg_outline_to_wire, share.legs)
    return wire.StoredHandout(plan=seen, legs=legs, retired=sorted(plan.retired))


def share_in(handout: wire.StoredHandout) -> AreaPlan:
    return whole_share_from_wire(wire.StoredShare(share=handout.plan.share, legs=handout.legs))


def whole_plan_to_wire(plan: LivePlan) -> wire.StoredPlan:
    outside = live_plan_to_wire(replace(plan, areas=()))
    outside.cost = plan.cost
    return wire.StoredPlan(plan=outside, shares=map(whole_share_to_wire, plan.areas))


def whole_plan_from_wire(plan: wire.StoredPlan) -> LivePlan:
    areas = tuple(map(whole_share_from_wire, plan.shares))
    return replace(live_plan_from_wire(plan.plan), areas=areas)
