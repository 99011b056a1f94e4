"""A DISPLIB problem cut into areas."""

from collections.abc import Mapping
from dataclasses import dataclass

from railstitch.model.corridor import Chart
from railstitch.model.displib import DelayTerm, DisplibOperation


@dataclass(frozen=True, kw_only=True)
class PartLeg:
    """One train's way through one area. Its operations are numbered from 0.

    A leg that leaves by a boundary ends in stubs: operations with no resources and no duration,
    each of which stands for an operation by which the train can enter the next area.
    """

    train: int
    """Its number in the whole problem."""
    stage: int
    """Its place in the train's journey, from 0."""
    enters_by: str | None
    leaves_by: str | None
    projection: int | None
    """When the train would come over the boundary with nothing in its way."""
    operations: tuple[DisplibOperation, ...]
    originals: tuple[int | None, ...]
    """Each operation's number in the whole problem. None for a stub."""
    entries: Mapping[int, str]
    """The boundary track of each operation by which it comes over a boundary."""
    exits: Mapping[int, str]
    """The boundary track of each stub."""


@dataclass(frozen=True, kw_only=True)
class Part:
    """One area's share of the problem."""

    area: str
    legs: tuple[PartLeg, ...]
    objective: tuple[DelayTerm, ...]
    """A term's `train` is an index into `legs`, and its `operation` is that leg's."""


@dataclass(frozen=True, kw_only=True)
class Cutting:
    chart: Chart
    parts: Mapping[str, Part]
    """By area, in the chart's order."""
