"""A corridor: areas joined at boundaries."""

from collections.abc import Mapping
from dataclasses import dataclass

from railstitch.model.area import Area
from railstitch.model.trains import TrainClass
from railstitch.model.units import Units


@dataclass(frozen=True, kw_only=True)
class Boundary:
    """Where two areas hand trains to each other."""

    id: str
    name: str
    areas: tuple[str, str]


@dataclass(frozen=True, kw_only=True)
class Chart:
    """All that the orchestrator loads of a corridor. The areas tell it of their trains."""

    name: str
    time_zone: str
    units: Units
    areas: tuple[str, ...]
    """In the order to draw them."""
    boundaries: Mapping[str, Boundary]
    classes: Mapping[str, TrainClass]


@dataclass(frozen=True, kw_only=True)
class Corridor:
    """The whole railway input, as the check and the report need it."""

    chart: Chart
    areas: Mapping[str, Area]
