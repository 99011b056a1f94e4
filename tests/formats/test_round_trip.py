"""What is written reads back, under every rule."""

from dataclasses import replace

import pytest

from railstitch.formats.corridor import read_corridor, write_corridor
from tests.rules.odd_rules import odd_rules_corridor


def as_a_desk_would_write(corridor):
    """Odd corridors hold some things that a folder takes for slips, or reads in its own way."""
    areas = corridor.areas
    astride = {leg.train for area in areas.values() for leg in area.legs if _is_astride(area, leg)}
    return replace(corridor, areas={id: _plain_area(area, astride) for id, area in areas.items()})


def _is_astride(area, leg):
    """It starts or ends on a boundary's node. In a folder, such a train crosses the boundary."""
    ends = [*(() if leg.enters_by else leg.origins), *(() if leg.leaves_by else leg.destinations)]
    return any(area.nodes[node].gate for node in ends)


def _plain_area(area, astride):
    """Without rules that an earlier one hides, or routes where there are no signals."""
    rules = {}
    for rule in area.permissions:
        rules.setdefault((rule.track, rule.train, rule.train_class, rule.direction), rule)
    legs = [leg for leg in area.legs if leg.train not in astride]
    trains = {None, *(leg.train for leg in legs)}
    return replace(
        area,
        permissions=tuple(rule for rule in rules.values() if rule.train in trains),
        signalling=area.signalling or replace(area.signalling, routes=()),
        legs=tuple(_plain_leg(area, leg) for leg in legs),
    )


def _plain_leg(area, leg):
    """Without an entry before the start, or work tracks where the train may not wait."""
    headed = [leg.heading(leg.direction_after(n)) for n in range(len(leg.calls) + 1)]
    waiting = {t.id for t in area.tracks.values() if any(area.may_stop(h, t) for h in headed)}
    work = tuple(replace(event, tracks=event.tracks & waiting) for event in leg.work)
    return replace(leg, entry=max(leg.entry, area.start), work=work)


@pytest.mark.parametrize("seed", range(25))
def test_an_odd_corridor_under_every_rule_reads_back(tmp_path, seed):
    corridor = as_a_desk_would_write(odd_rules_corridor(seed))

    write_corridor(corridor, tmp_path)

    assert read_corridor(tmp_path) == corridor
