import pytest

from railstitch.checks.suburban.platforms import check_platforms
from railstitch.model.outcome import Status
from railstitch.timetable.platforms import clash as clash_search
from railstitch.timetable.platforms.allocation import allocate_platforms
from railstitch.timetable.platforms.chart import platform_chart
from tests.rakes.shuttles import at_platforms, call, changed, run, station, timetable

ASLEEP = run("evening", "S", 900, "A", 910, rake="Q")
"""Its rake is in a siding until then."""


def three_trains():
    """The example of Sohoni, Rangaraj and others: never more than two at once."""
    runs = [call("Rajdhani", 0, 1, "1"), call("Virar", 0, 2, "12"), call("Dahanu", 1, 2, "2")]
    return timetable([*runs, call("later", 2, 3)], [station("S", "12")])


def long_turn(*others, platforms="1", **place):
    runs = [run("in", "A", 0, "S", 10, rake="R"), run("out", "S", 40, "A", 50, rake="R")]
    return timetable([*runs, *others], [station("S", platforms, push_in=2, pull_out=3, **place)])


def bars(table):
    chart = platform_chart(table)
    return [(bar.platform, bar.start / 60, bar.end / 60, *bar.services) for bar in chart]


def test_counting_passes_but_no_allocation_exists():
    allocation = allocate_platforms(three_trains())

    (clash,) = allocation.clashes
    assert (allocation.status, allocation.timetable) == (Status.INFEASIBLE, three_trains())
    assert (clash.services, clash.smallest) == (("Rajdhani", "Virar", "Dahanu"), True)
    assert "Virar needs platform 1 or 2 from 00:00 to 00:02" in str(clash)
    assert allocate_platforms(three_trains(), preferences=False).status is Status.OPTIMAL


def test_the_first_to_come_gives_way_where_that_is_cheaper():
    runs = [call("long", 0, 9, "12"), call("one", 1, 2, "12"), call("two", 3, 4, "12")]

    allocation = allocate_platforms(timetable(runs, [station("S", "12")]))

    assert allocation.cost == 1
    assert bars(allocation.timetable) == [
        ("2", 0, 9, "long"),
        ("1", 1, 2, "one"),
        ("1", 3, 4, "two"),
    ]


def test_the_smallest_clash_is_named_and_not_the_first():
    runs = [*(call(f"early{n}", 0, 5) for n in range(3)), call("a", 9, 11, "1")]

    table = timetable([*runs, call("b", 10, 12, "1")], [station("S", "12")])

    assert allocate_platforms(table).clashes[0].services == ("a", "b")


def test_a_clash_is_not_called_smallest_without_a_proof(monkeypatch):
    # Each overlaps the next, so they must alternate, and the first and last both need platform 1.
    runs = [call("a", 0, 2, "1"), call("b", 1, 4), call("c", 3, 6), call("d", 5, 7, "1")]
    table = timetable(runs, [station("S", "12")])
    assert allocate_platforms(table).clashes[0].smallest
    monkeypatch.setattr(clash_search, "MOST_SETS", 0)

    (clash,) = allocate_platforms(table).clashes

    assert (len(clash.services), clash.smallest) == (4, False)


def test_a_rake_that_is_in_no_ones_way_keeps_its_platform():
    assert bars(allocate_platforms(long_turn()).timetable) == [("1", 10, 40, "in", "out")]


def test_a_rake_is_stabled_to_let_another_train_call():
    allocation = allocate_platforms(long_turn(call("other", 20, 21), platform_gap=1))

    assert bars(allocation.timetable) == [
        ("1", 10, 12, "in"),
        (None, 12, 37, "in", "out"),
        ("1", 20, 21, "other"),
        ("1", 37, 40, "out"),
    ]


@pytest.mark.parametrize("stabling", [0, 1])
def test_with_no_siding_free_it_clashes(stabling):
    allocation = allocate_platforms(long_turn(call("other", 20, 21), ASLEEP, stabling=stabling))

    assert allocation.clashes[0].services == ("in", "out", "other")


def test_out_of_time_is_not_called_infeasible():
    table = long_turn(call("other", 20, 21), ASLEEP, stabling=1)

    allocation = allocate_platforms(table, time_limit=0)

    assert (allocation.status, allocation.undecided) == (Status.UNKNOWN, ("S",))


def test_a_service_whose_fixed_partner_is_left_out_holds_no_longer_than_the_turnaround():
    table = changed(long_turn(call("other", 11, 12), turnaround=1), "out", timings=())

    assert allocate_platforms(table).status is Status.INFEASIBLE
    assert allocate_platforms(changed(table, "in", next_service="out")).status is Status.OPTIMAL


@pytest.mark.parametrize(
    ("table", "platforms", "fault"),
    [
        (three_trains(), {"Rajdhani": "2"}, "may use only 1"),
        (three_trains(), {"later": "9"}, "which S does not have"),
        (three_trains(), {"Virar": "2", "Dahanu": "2"}, "not clear of Virar until 00:02"),
        (long_turn(call("x", 12, 13), platform_gap=1), {"in": "1", "x": "1"}, "until 00:13"),
        (long_turn(call("x", 20, 21), stabling=0), {"out": "1", "x": "1"}, "until 00:40"),
        (long_turn(platforms="12", stabling=0), {"in": "1", "out": "2"}, "with no sidings"),
        (long_turn(ASLEEP, platforms="12", stabling=1), {"in": "1", "out": "2"}, "has 2 in its"),
    ],
)
def test_the_check_finds_what_an_allocation_breaks(table, platforms, fault):
    (found,) = check_platforms(at_platforms(table, **platforms))

    assert fault in str(found)


def test_a_train_with_no_platform_is_a_fault_only_in_a_complete_allocation():
    assert check_platforms(three_trains()) == ()
    assert len(check_platforms(three_trains(), complete=True)) == 4
