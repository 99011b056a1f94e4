from dataclasses import replace

import pytest

from railstitch.checks.suburban.rakes import check_rakes
from railstitch.examples import SUBURBAN
from railstitch.formats.suburban.folder import read_timetable
from railstitch.model.outcome import Status
from railstitch.model.suburban.empty_runs import empty_run_times
from railstitch.model.suburban.rakes import EmptyMove, LinkRules
from railstitch.timetable.rakes.duties import given_rakes
from railstitch.timetable.rakes.linking import link_rakes
from tests.rakes.shuttles import changed, run, station, timetable

CLOSED = LinkRules(closed_day=True)
DEPOT = [("A", "D", 5), ("D", "A", 5)]


def there_and_back(**more):
    runs = [run("out", "A", 0, "B", 30, **more), run("back", "B", 35, "A", 65)]
    return timetable(runs, [station("B", turnaround=5)])


def twice_out():
    runs = [run("one", "A", 0, "B", 30), run("two", "A", 60, "B", 90)]
    stations = [station("A", turnaround=5), station("B", turnaround=5)]
    return timetable(runs, stations, [("B", "A", 20)])


def days(linking):
    return [rake.services for rake in linking.rakes]


def test_a_rake_may_leave_the_second_that_it_has_turned():
    assert days(link_rakes(there_and_back())) == [("out", "back")]
    assert days(link_rakes(there_and_back(), LinkRules(turnaround=301))) == [("out",), ("back",)]


def test_an_empty_move_saves_a_rake():
    linking = link_rakes(twice_out())

    move = EmptyMove(origin="B", destination="A", depart=35 * 60, arrive=55 * 60)
    assert [rake.empty_moves for rake in linking.rakes] == [(move,)]
    assert given_rakes(linking.timetable, LinkRules()) == linking.rakes
    assert link_rakes(twice_out(), LinkRules(empty_moves=False)).fleet == 2


def test_an_empty_move_takes_the_quickest_lines_and_listed_runs():
    # Three fast lines of 3 minutes, 5 to Mill, and the listed 3 to the depot.
    assert empty_run_times(read_timetable(SUBURBAN).network)["HBR", "DEP"] == 17 * 60


def test_types_do_not_share_a_rake():
    assert link_rakes(there_and_back(rake_type="long")).fleet_by_type == {"": 1, "long": 1}


def test_a_service_that_is_not_placed_gets_no_rake():
    linking = link_rakes(changed(there_and_back(next_service="back"), "back", timings=()))

    assert (days(linking), linking.unplaced) == ([("out",)], ("back",))


@pytest.mark.parametrize("rules", [LinkRules(), CLOSED])
def test_a_day_with_no_services_needs_no_rakes(rules):
    assert link_rakes(timetable([]), rules).fleet == 0


def test_a_closed_day_brings_the_rake_home():
    (rake,) = link_rakes(twice_out(), CLOSED).rakes

    assert (rake.begins, rake.ends, rake.next_day, len(rake.empty_moves)) == ("A", "A", "R1", 2)


def test_a_link_of_more_than_a_day_takes_two_rakes():
    table = timetable([run("out", "A", 0, "B", 800), run("back", "B", 800, "A", 1500)])

    assert (link_rakes(table).fleet, link_rakes(table, CLOSED).fleet) == (1, 2)


def test_with_no_sidings_the_rake_sleeps_at_the_depot():
    runs = [run("out", "A", 60, "B", 90), run("back", "B", 95, "A", 125)]
    stations = [station("A", stabling=0), station("B", stabling=0), station("D", stabling=1)]

    linking = link_rakes(timetable(runs, stations, DEPOT))

    assert [(rake.begins, rake.ends) for rake in linking.rakes] == [("D", "D")]
    assert linking.empty_running == 600


def rivals_for_one_siding():
    runs = [run(name, "A", 60, "B", 90, rake_type=name) for name in ("long", "short")]
    return timetable(runs, [station("A", stabling=1), station("D")], DEPOT)


def test_two_types_share_the_one_siding():
    linking = link_rakes(rivals_for_one_siding())

    assert (linking.status, linking.empty_running) == (Status.OPTIMAL, 300)
    assert sorted(rake.begins for rake in linking.rakes) == ["A", "D"]


def test_with_no_time_to_prove_it_the_sharing_is_only_feasible():
    linking = link_rakes(rivals_for_one_siding(), time_limit=0)

    assert (linking.status, linking.fleet, linking.lower_bound) == (Status.FEASIBLE, 2, 2)


@pytest.mark.parametrize(
    ("table", "rules", "reason"),
    [
        (
            there_and_back(next_service="back"),
            LinkRules(turnaround=600),
            "out to back cannot be kept: the rake is ready at B at 00:40, and is to leave at 00:35",
        ),
        (there_and_back(next_service="back", rake_type="x"), LinkRules(), 'types "x" and ""'),
        (twice_out(), replace(CLOSED, empty_moves=False), "2 more rakes at B than it found"),
        (rivals_for_one_siding(), LinkRules(empty_moves=False), "A, with 2 overnight and room"),
    ],
)
def test_without_links_there_is_a_reason(table, rules, reason):
    linking = link_rakes(table, rules)

    assert (linking.status, linking.fleet, linking.timetable) == (Status.INFEASIBLE, None, table)
    assert reason in " ".join(linking.reasons)


def on_rakes(table, **rakes):
    for name, rake in rakes.items():
        table = changed(table, name, rake=rake)
    return table


def crowded_at_noon():
    runs = [run(f"in{n}", "A", n, "B", 30 + n, rake=f"R{n}") for n in (1, 2)]
    runs += [run(f"out{n}", "B", 720 + n, "A", 750 + n, rake=f"R{n}") for n in (1, 2)]
    return timetable(runs, [station("B", "1", stabling=0)])


def test_given_links_are_counted_with_the_empty_moves_that_they_imply():
    verdict = check_rakes(on_rakes(twice_out(), one="R", two="R"), LinkRules())

    assert (verdict.ok, verdict.fleet, verdict.empty_running) == (True, 1, 1200)
    assert check_rakes(on_rakes(twice_out(), one="R"), LinkRules()).unlinked == ("two",)


ONE_RAKE = on_rakes(twice_out(), one="R", two="R")


@pytest.mark.parametrize(
    ("table", "rules", "fault"),
    [
        (ONE_RAKE, LinkRules(turnaround=330), "1 min before the rake can be ready"),
        (ONE_RAKE, LinkRules(empty_moves=False), "empty moves are not allowed"),
        (ONE_RAKE, CLOSED, "does not close at A"),
        (changed(ONE_RAKE, "two", rake_type="x"), LinkRules(), 'for types "" and "x"'),
        (changed(ONE_RAKE, "one", empty_to="A"), LinkRules(turnaround=301), "2 s before"),
        (changed(ONE_RAKE, "two", empty_from="B"), LinkRules(turnaround=301), "2 s before"),
        (on_rakes(there_and_back(next_service="back"), out="R", back="Q"), LinkRules(), "fixed"),
        (on_rakes(rivals_for_one_siding(), long="R", short="Q"), LinkRules(), "has 2 overnight"),
        (crowded_at_noon(), LinkRules(), "B has room for 1, and 2 wait there at 00:32"),
    ],
)
def test_the_check_finds_what_given_links_break(table, rules, fault):
    assert fault in str(check_rakes(table, rules).faults[0])
