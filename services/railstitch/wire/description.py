"""What the services say of themselves, on the wire."""

from railstitch.model.area import AreaKind
from railstitch.model.corridor import Chart
from railstitch.model.outline import LegOutline, Outline
from railstitch.v1 import description_pb2 as wire
from railstitch.wire.enums import Pairing

_AREA_KINDS = Pairing(AreaKind, wire.AreaKind, "AREA_KIND")


def describe_area(outline: Outline, name: str, time_zone: str | None) -> wire.AreaDescription:
    return wire.AreaDescription(
        id=outline.area,
        name=name,
        kind=_AREA_KINDS.to_wire(outline.kind),
        time_zone=time_zone,
        legs=map(_describe_leg, outline.legs),
    )


def describe_corridor(chart: Chart) -> wire.CorridorDescription:
    return wire.CorridorDescription(
        name=chart.name,
        time_zone=chart.time_zone,
        areas=chart.areas,
        boundaries=(
            wire.Boundary(id=boundary.id, name=boundary.name, areas=boundary.areas)
            for boundary in chart.boundaries.values()
        ),
    )


def _describe_leg(leg: LegOutline) -> wire.LegDescription:
    return wire.LegDescription(
        train=leg.train,
        train_class=leg.train_class,
        enters_by=leg.enters_by,
        leaves_by=leg.leaves_by,
        standing=leg.standing,
        entry=leg.entry,
        least_time=leg.least_time,
    )
