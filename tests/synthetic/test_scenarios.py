from dataclasses import replace

import pytest
from typer.testing import CliRunner

from railstitch.checks.corridor import check_corridor
from railstitch.checks.least_time import least_time
from railstitch.cli.app import app
from railstitch.cli.demo import copy_demo
from railstitch.cli.generate import scenario_folder
from railstitch.examples import DEMO
from railstitch.formats.corridor import read_corridor
from railstitch.model.area import AreaKind
from railstitch.model.layout import Direction
from railstitch.model.units import HOUR
from railstitch.synthetic.scenarios import NAMES, ONE_TERMINAL, scenario
from tests.synthetic.test_generate import legs_of, one_train_at_a_time, way


@pytest.fixture(scope="module")
def demo():
    return read_corridor(DEMO)


def spare_hours_in_terminals(corridor):
    """What the projections allow beyond the least time, for each train that goes on."""
    return [
        (leg.projected_exit - leg.entry - least_time(area, leg)) / HOUR
        for area, leg in legs_of(corridor)
        if area.kind is AreaKind.TERMINAL and leg.leaves_by
    ]


@pytest.mark.parametrize("name", NAMES)
def test_every_scenario_has_a_plan_that_passes_the_check(name):
    corridor = scenario(name)

    assert check_corridor(corridor, one_train_at_a_time(corridor)).faults == ()


def test_the_fifteen_cases_have_one_terminal_and_12_to_27_trains():
    cases = [scenario(name) for name in ONE_TERMINAL]

    trains = [len({leg.train for _, leg in legs_of(case)}) for case in cases]
    assert (len(set(trains)), min(trains), max(trains)) == (15, 12, 27)
    assert {case.chart.areas for case in cases} == {("T1", "T2", "T3")}


@pytest.mark.parametrize(
    ("name", "territories", "direction"),
    [
        ("maintenance-west", ("T1", "T3"), Direction.FORWARD),
        ("maintenance-east", ("T3", "T5"), Direction.REVERSE),
    ],
)
def test_maintenance_leaves_no_way_round_on_either_side(demo, name, territories, direction):
    corridor = scenario(name)

    for id in territories:
        area = corridor.areas[id]
        (closure,) = set(area.closures) - set(demo.areas[id].closures)
        leg = next(each for each in area.legs if each.direction is direction and each.origins)
        assert replace(area, closures=demo.areas[id].closures) == demo.areas[id]
        assert all(
            way(area, leg, origin, set(), {closure.track}, leg.destinations) is None
            for origin in leg.origins
        )


def test_no_train_can_keep_the_infeasible_lineups_and_some_miss_them_by_hours():
    spare = spare_hours_in_terminals(scenario("infeasible-lineups"))

    assert max(spare) < 0
    assert min(spare) < -3


def test_the_slack_lineups_give_every_train_hours_to_spare():
    assert min(spare_hours_in_terminals(scenario("slack-lineups"))) > 2.5


@pytest.mark.parametrize("name", ["infeasible-lineups", "one-terminal-3"])
def test_generate_and_demo_give_the_scenario(name, tmp_path):
    CliRunner().invoke(app, ["generate", "--scenario", name, "--out", str(tmp_path / "new")])
    copy_demo(tmp_path)
    with scenario_folder(name) as original:
        copy = copy_demo(tmp_path, original)

    assert read_corridor(tmp_path / "new") == read_corridor(copy) == scenario(name)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        (["demo", "--scenario", "A"], "maintenance-west"),
        (["generate", "--scenario", "slack-lineups", "--seed", "0"], "Leave out --seed"),
    ],
)
def test_a_wrong_use_of_the_flag_writes_nothing(line, advice, tmp_path):
    result = CliRunner().invoke(app, [*line, "--out", str(tmp_path / "out")])

    assert result.exit_code == 2
    assert advice in result.output
    assert not (tmp_path / "out").exists()
