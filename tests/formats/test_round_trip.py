"""What is written reads back, under every rule."""

from dataclasses import replace

import pytest

from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.model.layout import SlowOrder, TrackKind
from railstitch.model.rulebook import Rulebook
from tests.railways import COAL, START, corridor_of, one_loop, with_track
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


@pytest.mark.parametrize("seed", range(15))
def test_an_odd_corridor_under_every_rule_reads_back(tmp_path, seed):
    corridor = as_a_desk_would_write(odd_rules_corridor(seed))

    write_corridor(corridor, tmp_path)

    assert read_corridor(tmp_path) == corridor


def test_the_timetabled_sample_reads_back_and_lists_tracks_only_where_it_must(branch, tmp_path):
    sample = branch.read()

    write_corridor(sample, tmp_path / "out")

    assert read_corridor(tmp_path / "out") == sample
    calls = (tmp_path / "out/line/timetable.csv").read_text().splitlines()
    assert calls[4] == "S1,,B,2026-03-02T08:11,2026-03-02T08:12,1,,,b2,5"
    assert calls[6] == "S1,,B,2026-03-02T08:31,2026-03-02T08:32,1,,b1,,"


@pytest.mark.parametrize("call_costs", [(), ((0, 0),), ((0, 150),), ((75, 1250), (90, 1250))])
def test_call_costs_read_back(tmp_path, call_costs):
    corridor = corridor_of(one_loop(classes={"coal": replace(COAL, call_costs=call_costs)}))

    write_corridor(corridor, tmp_path)

    assert read_corridor(tmp_path) == corridor


@pytest.mark.parametrize(
    ("area", "version"),
    [
        (one_loop(), 1),
        (one_loop(rules=Rulebook(relief_crew_cost=0)), 2),
        (with_track(one_loop(), "west", blocks=2), 2),
        (with_track(one_loop(), "main", kind=TrackKind.PLATFORM), 2),
        (one_loop(slow_orders=(SlowOrder(track="main", speed=20, start=START, end=START + 1),)), 2),
    ],
)
def test_an_area_is_of_format_2_exactly_when_it_uses_a_later_rule(tmp_path, area, version):
    write_corridor(corridor_of(area), tmp_path)

    assert (tmp_path / "T1/area.toml").read_text().startswith(f"format = {version}\n")
    assert (tmp_path / "corridor.toml").read_text().startswith("format = 1\n")
    assert (tmp_path / "T1/timetable.csv").exists() == (version == 2)


def test_writing_format_1_over_format_2_removes_our_tables_and_no_others(branch):
    plain = corridor_of(one_loop(id="town"))
    branch.write("town/signals.csv", "lamp,last changed\nH,May\n")

    write_corridor(plain, branch.path)

    assert branch.read() == plain
    assert not (branch.path / "town/routes.csv").exists()
    assert (branch.path / "town/signals.csv").exists()
