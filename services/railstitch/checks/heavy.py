"""A heavy train keeps the main track against the classes that the rulebook names."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from operator import attrgetter

from railstitch.checks.needs import Need, on_whole_tracks
from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import track_name
from railstitch.model.layout import TrackKind


def heavy_faults(needs: Sequence[Need]) -> Iterator[Fault]:
    """One fault for each heavy train, siding and train beside it. Separation does not apply."""
    areas = {need.run.area.id: need.run.area for need in needs}
    heavy: dict[tuple[str, str], list[Need]] = defaultdict(list)
    lesser: dict[tuple[str, str], list[Need]] = defaultdict(list)
    for need in on_whole_tracks(n for n in needs if n.run.area.rules.heavy_keeps_main_against):
        area, leg = need.run.area, need.run.leg
        if area.is_heavy(leg):
            heavy[area.id, need.id].append(need)
        if leg.train_class in area.rules.heavy_keeps_main_against:
            lesser[area.id, need.id].append(need)
    for area in (areas[each] for each in dict.fromkeys(area for area, _ in heavy)):
        for siding in (each for each in area.tracks.values() if each.kind is TrackKind.SIDING):
            own, beside = area.tracks_at(siding)
            yield from _beside(
                [need for track in own for need in heavy.get((area.id, track.id), ())],
                [need for track in beside for need in lesser[area.id, track.id]],
            )


def _beside(heavies: Sequence[Need], others: Sequence[Need]) -> Iterator[Fault]:
    told = set()
    for heavy, other in product(*(sorted(n, key=attrgetter("start")) for n in (heavies, others))):
        pair, area = (heavy.train, other.train), heavy.run.area
        is_together = other.start < heavy.end and heavy.start < other.end
        if is_together and heavy.train != other.train and pair not in told:
            told.add(pair)
            what = (
                f"it is too heavy to take the siding for train {other.train}, of class"
                f" {other.run.leg.train_class}, which is beside it"
                f" on {track_name(area, area.tracks[other.id])}"
            )
            siding, time = area.tracks[heavy.id], max(heavy.start, other.start)
            yield heavy.run.fault(FaultKind.HEAVY, siding, time, what, other=other.train)
