"""A terminal: a few through tracks between two throats, beside a yard."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from railstitch.model.area import Area
from railstitch.model.layout import Direction, TrackKind
from railstitch.model.trains import WorkKind
from railstitch.synthetic.site import Link, Refuge, Site
from railstitch.synthetic.survey import CROSSOVER_LENGTH, SWITCH_LENGTH, Survey

# Lengths are in tenths of a mile. Every through track holds the longest train.
_THROUGH_LENGTH = (20, 23)
_LEAD_LENGTH = 5
_LADDER_LENGTH = 2
_END_LENGTH = _LEAD_LENGTH + SWITCH_LENGTH + CROSSOVER_LENGTH + _LADDER_LENGTH

_LEAD_MPH = 30
_THROUGH_MPH = 20
_YARD_MPH = 15

_OPEN_TRACK = 1
"""The index of the track that suits all work. No train starts on it, so any train can get by."""


def build_terminal(
    random: Random,
    blank: Area,
    survey: Survey,
    place: str,
    *,
    through_tracks: int,
    west: Sequence[Link],
    east: Sequence[Link],
) -> Site:
    """Lay a terminal. At each end the main line's boundary comes first, then any branch's."""
    length = 2 * _END_LENGTH + random.randint(*_THROUGH_LENGTH)
    west_ends, west_yard = _lay_end(survey, place, "W", 0, west, through_tracks)
    east_ends, east_yard = _lay_end(survey, place, "E", length, east, through_tracks)
    tracks = [
        survey.track(f"Track{number}", ends, TrackKind.THROUGH, _THROUGH_MPH)
        for number, ends in enumerate(zip(west_ends, east_ends, strict=True), start=1)
    ]
    return Site(
        area=replace(blank, nodes=survey.nodes, tracks=survey.tracks),
        ends={
            Direction.FORWARD: frozenset({east_yard}),
            Direction.REVERSE: frozenset({west_yard}),
        },
        refuges=tuple(
            Refuge(tracks=dict.fromkeys(Direction, track))
            for track in tracks
            if track != tracks[_OPEN_TRACK]
        ),
        work_tracks={
            WorkKind.CREW_CHANGE: frozenset(tracks),
            WorkKind.FUEL: frozenset(tracks[: _OPEN_TRACK + 1]),
            WorkKind.INSPECTION: frozenset(tracks[_OPEN_TRACK : _OPEN_TRACK + 2]),
            WorkKind.YARD_WORK: frozenset(tracks[_OPEN_TRACK:]),
        },
    )


def _lay_end(
    survey: Survey, place: str, side: str, edge: int, links: Sequence[Link], through_tracks: int
) -> tuple[list[str], str]:
    """Lay one end from its boundaries inwards. Gives the through tracks' nodes and the yard's."""
    inwards = 1 if side == "W" else -1

    def node(part: str, depth: int) -> str:
        return survey.node(place, f"{side}{part}", edge + inwards * depth)

    main, *branches = links
    lanes = range(1, main.tracks + 1)
    outer = [node(f"lead{lane}", _LEAD_LENGTH + SWITCH_LENGTH) for lane in lanes]
    _lay_leads(survey, main, edge, outer)
    for branch in branches:
        _lay_leads(survey, branch, edge, outer[-1:])

    throat = outer
    if main.tracks > 1:
        throat = [node(f"throat{lane}", _END_LENGTH - _LADDER_LENGTH) for lane in lanes]
        west, east = (outer, throat)[::inwards]
        survey.crossovers(west, east, _LEAD_MPH, _THROUGH_MPH)

    ends = [node(str(number), _END_LENGTH) for number in range(1, through_tracks + 1)]
    yard = node("yard", _END_LENGTH - _LADDER_LENGTH)
    for index, end in enumerate(ends):
        survey.switch(throat[index * len(throat) // len(ends)], end, _THROUGH_MPH)
        if index >= _OPEN_TRACK:
            survey.switch(yard, end, _YARD_MPH)
    return ends, yard


def _lay_leads(survey: Survey, link: Link, edge: int, inner: Sequence[str]) -> None:
    parts = [""] if link.tracks == 1 else [str(lane + 1) for lane in range(link.tracks)]
    gates = [survey.node(link.name, part, edge) for part in parts]
    survey.open_gates(gates, link.id)
    for gate, node in zip(gates, inner, strict=True):
        survey.track(f"{gate}-lead", (gate, node), TrackKind.MAIN, _LEAD_MPH, may_wait=False)
