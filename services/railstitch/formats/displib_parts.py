"""A DISPLIB problem cut into areas, as a corridor folder with a `part.json` for each area."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from railstitch.formats.corridor import write_chart
from railstitch.formats.displib import (
    CHARGE_KEYS,
    OPERATION_KEYS,
    operation_json,
    parse_charge,
    parse_operation,
    whole_or_none,
)
from railstitch.formats.documents import Record, items, read_json, record, text, whole
from railstitch.formats.files import write_whole
from railstitch.formats.mistakes import Misread, Mistakes, check_version, refusal
from railstitch.model.corridor import Chart
from railstitch.model.displib import DelayTerm, DisplibOperation
from railstitch.model.displib_part import Part, PartLeg

PART_FILE = "part.json"
FORMAT = 1

_PART_KEYS = frozenset({"format", "area", "legs", "objective"})
_LEG_KEYS = frozenset({"train", "stage", "enters_by", "leaves_by", "projection", "operations"})
_OPERATION_KEYS = OPERATION_KEYS | {"original", "track"}
_TERM_KEYS = CHARGE_KEYS | {"leg", "operation"}


def write_parts(chart: Chart, parts: Mapping[str, Part], folder: Path) -> None:
    """Each area's folder holds that area's share and nothing of the others'."""
    write_chart(chart, folder)
    for area in chart.areas:
        write_whole(folder / area / PART_FILE, json.dumps(_part_json(parts[area])) + "\n")


def read_part(folder: Path) -> Part:
    """Read one area's folder. Raises InputError with every leg and term that is wrong."""
    path = folder / PART_FILE
    data = read_json(path)
    try:
        if isinstance(data, dict):
            check_version(data.get("format"), FORMAT)
        fields = record(data, _PART_KEYS)
        area, listed, terms = (
            text(fields, "area"),
            items(fields, "legs"),
            items(fields, "objective"),
        )
    except Misread as error:
        raise refusal(path, str(error)) from None
    mistakes = Mistakes()
    legs, objective = [], []
    for number, each in enumerate(listed):
        with mistakes.noting(path, f"leg {number}"):
            legs.append(_leg(record(each, _LEG_KEYS)))
    mistakes.raise_any()
    for (train, stage), count in Counter((leg.train, leg.stage) for leg in legs).items():
        if count > 1:
            mistakes.add(path, f"{count} legs are stage {stage} of train {train}. Keep one.")
    for number, each in enumerate(terms):
        with mistakes.noting(path, f"objective term {number}"):
            objective.append(_term(record(each, _TERM_KEYS), legs))
    mistakes.raise_any()
    return Part(area=area, legs=tuple(legs), objective=tuple(objective))


def _part_json(part: Part) -> Record:
    terms = [
        {
            "leg": term.train,
            "operation": term.operation,
            "threshold": term.threshold,
            "coeff": term.coeff,
            "increment": term.increment,
        }
        for term in part.objective
    ]
    legs = [_leg_json(leg) for leg in part.legs]
    return {"format": FORMAT, "area": part.area, "legs": legs, "objective": terms}


def _leg_json(leg: PartLeg) -> Record:
    tracks = {**leg.entries, **leg.exits}
    operations = [
        _operation_json(operation, leg.originals[index], tracks.get(index))
        for index, operation in enumerate(leg.operations)
    ]
    return {
        "train": leg.train,
        "stage": leg.stage,
        "enters_by": leg.enters_by,
        "leaves_by": leg.leaves_by,
        "projection": leg.projection,
        "operations": operations,
    }


def _operation_json(operation: DisplibOperation, original: int | None, track: str | None) -> Record:
    fields = {
        "original": original,
        "track": track,
        "start_lb": 0,
        "resources": [],
        **operation_json(operation),
    }
    return {key: value for key, value in fields.items() if value is not None}


def _leg(fields: Record) -> PartLeg:
    listed = items(fields, "operations")
    operations, originals, tracks = [], [], {}
    for index, each in enumerate(listed):
        try:
            operation = record(each, _OPERATION_KEYS)
            operations.append(_operation(operation, range(index + 1, len(listed))))
            originals.append(whole_or_none(operation, "original"))
            if "track" in operation:
                tracks[index] = text(operation, "track")
        except Misread as error:
            raise Misread(f"operation {index}: {error}") from None
    leg = PartLeg(
        train=whole(fields, "train"),
        stage=whole(fields, "stage"),
        enters_by=None if fields.get("enters_by") is None else text(fields, "enters_by"),
        leaves_by=None if fields.get("leaves_by") is None else text(fields, "leaves_by"),
        projection=whole_or_none(fields, "projection"),
        operations=tuple(operations),
        originals=tuple(originals),
        entries={index: track for index, track in tracks.items() if originals[index] is not None},
        exits={index: track for index, track in tracks.items() if originals[index] is None},
    )
    _check_entries(leg)
    _check_exits(leg)
    return leg


def _operation(fields: Record, later: range) -> DisplibOperation:
    items(fields, "resources")  # A part always lists them.
    return parse_operation(fields, partial(_successors, later=later))


def _successors(listed: list[Any], later: range) -> tuple[int, ...]:
    if not all(type(successor) is int and successor in later for successor in listed):
        raise Misread('"successors" must be later operations of the leg.')
    return tuple(listed)


def _check_entries(leg: PartLeg) -> None:
    later = {index for operation in leg.operations for index in operation.successors}
    first = set(range(len(leg.operations))) - later
    if leg.enters_by is None:
        if first != {0} or leg.entries or leg.stage or leg.projection is not None:
            raise Misread(
                'with no "enters_by" it must be stage 0, have no "projection", and begin with its '
                'first operation alone, which has no "track".'
            )
    elif not first or first != set(leg.entries) or not leg.stage or leg.projection is None:
        raise Misread(
            'with "enters_by" it must be a later stage than 0, have a "projection", and give a '
            '"track" to just those operations that no other leads to.'
        )
    if any(len(set(side.values())) < len(side) for side in (leg.entries, leg.exits)):
        raise Misread('two operations at one boundary have the same "track". Rename one.')


def _check_exits(leg: PartLeg) -> None:
    last = {index for index, operation in enumerate(leg.operations) if not operation.successors}
    stubs = {index for index, original in enumerate(leg.originals) if original is None}
    if leg.leaves_by is None:
        if stubs or len({leg.originals[index] for index in last}) > 1:
            raise Misread(
                'with no "leaves_by" every operation must have an "original", and only the '
                'train\'s exit may lack "successors".'
            )
    elif not last == stubs == set(leg.exits) or any(
        leg.operations[index].resources or leg.operations[index].min_duration for index in stubs
    ):
        raise Misread(
            'with "leaves_by" it must end in operations that have a "track" but no "original", '
            "resources or duration."
        )


def _term(fields: Record, legs: Sequence[PartLeg]) -> DelayTerm:
    leg = whole(fields, "leg", most=len(legs) - 1)
    return parse_charge(fields, leg, whole(fields, "operation", most=len(legs[leg].operations) - 1))
