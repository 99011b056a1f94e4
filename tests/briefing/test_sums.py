"""Deviations, dwell, crew calls and delay, which must add up; and the log."""

import asyncio
import csv
from decimal import Decimal

import pytest

from railstitch.area.displib.cutting import cut
from railstitch.area.displib.source import DisplibSource
from railstitch.area.endpoint import Endpoint
from railstitch.checks.corridor import check_corridor
from railstitch.formats.briefing import write_tables
from railstitch.model.briefing import Happening, Shifts
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.holds import Cause
from railstitch.model.outcome import Method, Options, Outcome, Status
from railstitch.orchestrator.briefing.logbook import MOST_LINES, Logbook, Mark
from railstitch.orchestrator.briefing.undivided import undivided_briefing
from railstitch.orchestrator.planning import plan_corridor
from railstitch.synthetic.corridor import generate
from railstitch.wire.outcome import outcome_from_wire, outcome_to_wire
from tests.briefing.briefings import briefing_of, told
from tests.planning import plan
from tests.railways import COAL, INTERMODAL, clock, corridor, eastbound, minutes, run, work

LINE, YARD = "west main east", "west_lead t1 east_lead"


@pytest.fixture
def briefing():
    """Z1 starts 4 minutes late, and stands 6 beyond its crew change: it leaves Y at 09:18, which
    T2 projects for 08:58. C7 runs freely, dwells its 5 minutes, and leaves Y at 12:33, which Y
    projects for 13:00."""
    in_terminal = {
        "Z1": {"work": (work(length_minutes=10),)},
        "=C7": {"min_dwell": minutes(5), "projected_exit": clock("13:00")},
    }
    trains = eastbound("Z1", INTERMODAL, at="08:30"), eastbound("=C7", COAL, at="12:00")
    line = corridor(*trains, in_terminal=in_terminal)
    t1, y, t2 = line.areas.values()
    return briefing_of(
        line,
        run(t1, "Z1", "08:34", LINE),
        run(y, "Z1", "08:56", YARD, {"t1": 16}, work_on="t1"),
        run(t2, "Z1", "09:18", LINE),
        run(t1, "=C7", "12:00", LINE),
        run(y, "=C7", "12:22", YARD, {"t1": 5}),
        run(t2, "=C7", "12:33", LINE),
    )


def test_departures_fall_into_the_later_group_and_the_earlier(briefing):
    deviations = [(d.area, d.train, d.shift / 60, d.group) for d in briefing.deviations]

    assert deviations == [
        ("T1", "Z1", 4, 1),
        ("T1", "=C7", 0, 0),
        ("Y", "Z1", 20, 1),
        ("Y", "=C7", -27, 2),
    ]
    (terminal,) = briefing.terminals
    assert terminal.later == Shifts(trains=1, most=1200, least=1200, mean=1200)
    assert terminal.earlier == Shifts(trains=1, most=1620, least=1620, mean=1620)


def test_slack_is_the_dwell_beyond_work_and_the_minimum(briefing):
    (y,) = briefing.terminals

    assert (y.minimum_dwell / 60, y.final_dwell / 60, y.slack_dwell / 60) == (15, 21, 6)


def test_a_crew_that_is_needed_within_its_notice_is_called_at_the_start(briefing):
    (call,) = briefing.crew_calls

    assert (call.call, call.on_duty, call.departs) == tuple(map(clock, ("08:00", "09:00", "09:16")))
    assert (call.train, call.area, call.track, call.shift) == ("Z1", "Y", "t1", minutes(4))


def test_delay_is_charged_to_the_area_where_it_arises(briefing):
    # An intermodal train's minute costs 10.
    areas = [(d.area, d.seconds / 60, d.cost / 100) for d in briefing.delay_by_area]
    classes = [(d.train_class, d.seconds / 60) for d in briefing.delay_by_class]

    assert areas == [("T1", 4, 40), ("Y", 6, 60), ("T2", 0, 0)]
    assert classes == [("intermodal", 10), ("coal", 0)]


def test_in_a_spreadsheet_a_name_stays_text_and_a_negative_shift_a_number(briefing, tmp_path):
    write_tables(briefing, tmp_path, has_plan=True)

    last = (tmp_path / "deviations.csv").read_text().splitlines()[-1]
    assert last == "Y,terminal,'=C7,2026-03-02 13:00:00,2026-03-02 12:33:00,-27.00,2"


@pytest.mark.parametrize("method", Method)
def test_every_table_of_a_planned_corridor_adds_up_to_the_objective(method, tmp_path):
    line = generate(seed=3, territories=2, trains=8, hours=3, miles=(40, 60))

    attempts = (plan(line, method=method, time_limit=limit) for limit in (1, 10, 100))
    outcome = next(each for each in attempts if each.plan)

    briefing, verdict = outcome.briefing, check_corridor(line, outcome.plan)
    assert {each.train: each.seconds for each in briefing.delay_by_train} == verdict.delays
    assert briefing.holds
    if method is not Method.CLASSIC:  # It stitches in whole steps of time.
        assert Cause.SLACK not in {hold.cause for hold in briefing.holds}
    assert outcome_from_wire(outcome_to_wire(outcome)) == outcome
    write_tables(briefing, tmp_path, has_plan=True)
    for name in ("delays", "delay_by_train", "delay_by_class", "delay_by_area"):
        rows = list(csv.DictReader((tmp_path / f"{name}.csv").read_text().splitlines()))
        assert sum(Decimal(row["cost"]) for row in rows) == Decimal(str(verdict.cost))
        assert sum(int(row["delay_seconds"]) for row in rows) == sum(verdict.delays.values())


def test_a_displib_hold_is_the_same_whether_or_not_a_boundary_lies_before_its_cause():
    # Both trains want `b` from 10 to 30. Train 1 costs less, and waits on `a`.
    def train(first):
        return (
            DisplibOperation(min_duration=0, start_ub=0, successors=(1,)),
            DisplibOperation(min_duration=10, resources=(ResourceUse(first),), successors=(2,)),
            DisplibOperation(min_duration=20, resources=(ResourceUse("b"),), successors=(3,)),
            DisplibOperation(min_duration=0, successors=()),
        )

    terms = (DelayTerm(train=n, operation=3, threshold=30, coeff=5 - 4 * n) for n in (0, 1))
    problem = Displib(trains=(train("c"), train("a")), objective=tuple(terms))
    cutting = cut(problem, 3)
    areas = {id: Endpoint(DisplibSource(part)) for id, part in cutting.parts.items()}
    options = Options(method=Method.CENTRAL, time_limit=60, exact=True)

    outcome = asyncio.run(
        plan_corridor(cutting.chart, lambda id, q: areas[id].answer(q), options, lambda _: None)
    )

    whole = undivided_briefing(problem, outcome)
    assert told(whole.holds) == [
        ("1", "A1", "operation 1", 20 / 60, "for train 0 to clear resource b")
    ]
    (hold,) = outcome.briefing.holds
    assert (hold.start, hold.end, hold.by_train, hold.cause_place) == (10, 30, "0", "resource b")
    assert hold.cause_area != hold.area
    for briefing in (whole, outcome.briefing):
        sums = [(each.train, each.seconds, each.cost) for each in briefing.delay_by_train]
        assert sums == [("1", 20, 2000), ("0", 0, 0)]


def test_the_log_of_ten_thousand_better_plans_is_short_and_loses_count_of_none():
    logbook = Logbook()
    for round in range(10_001):
        logbook.plan(Mark(round / 100, round, cuts=2 * round, cost=20_000 - round))
    outcome = Outcome(
        status=Status.FEASIBLE, method=Method.NEGOTIATE, areas=2, seconds=101, objective=10_000
    )

    first, *better, end = logbook.entries(outcome)

    assert first.text == "The line-ups match. The first plan costs 20,000."
    assert MOST_LINES // 2 <= len(better) <= MOST_LINES
    assert better[0].text == (
        "Rounds 1 to 512, with 1,024 cuts: 512 better plans; the cost falls from 20,000 to 19,488."
    )
    assert sum(int(line.text.split(": ")[1].split()[0]) for line in better) == 10_000
    assert (end.happening, end.text) == (Happening.END, "The final plan costs 10,000.")
