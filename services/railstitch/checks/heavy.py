"""A heavy train keeps the main track against the classes that the rulebook names."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from railstitch.checks.needs import Need, on_whole_tracks
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import track_name
from railstitch.model.layout import TrackKind


def heavy_faults(needs: Sequence[Need]) -> Iterator[Fault]:
    """One fault for each heavy train, siding and train beside it. Separation does not apply."""
    in_sidings: dict[tuple[str, str], list[Need]] = defaultdict(list)
    lesser: dict[tuple[str, str], list[Need]] = defaultdict(list)
    for need in on_whole_tracks(n for n in needs if n.run.area.rules.heavy_keeps_main_against):
        area, leg = need.run.area, need.run.leg
        if area.tracks[need.id].kind is TrackKind.SIDING and area.is_heavy(leg):
            in_sidings[area.id, need.id].append(need)
        if leg.train_class in area.rules.heavy_keeps_main_against:
            lesser[area.id, need.id].append(need)
    for (_, siding), heavies in in_sidings.items():
        area = heavies[0].run.area
        tracks = area.tracks_beside(area.tracks[siding])
        beside = [need for track in tracks for need in lesser[area.id, track.id]]
        beside.sort(key=lambda need: need.start)
        for heavy in heavies:
            yield from _beside(heavy, beside)


def _beside(heavy: Need, others: Sequence[Need]) -> Iterator[Fault]:
    area, told = heavy.run.area, {heavy.train}
    for other in others:
        if other.train not in told and other.start < heavy.end and heavy.start < other.end:
            told.add(other.train)
            what = (
                f"it is too heavy to take the siding for train {other.train}, of class"
                f" {other.run.leg.train_class}, which is beside it"
                f" on {track_name(area, area.tracks[other.id])}"
            )
            siding, time = area.tracks[heavy.id], max(heavy.start, other.start)
            yield heavy.run.fault(FaultKind.HEAVY, siding, time, what, other=other.train)
