"""Why a train is held."""

from railstitch.model.holds import Cause, chain_of
from railstitch.model.layout import Closure
from tests.briefing.briefings import briefing_of, told
from tests.railways import (
    COAL,
    INTERMODAL,
    clock,
    corridor,
    corridor_of,
    eastbound,
    one_loop,
    run,
    two_loops,
    westbound,
    with_area,
    work,
)

LINE, YARD = "west main east", "west_lead t1 east_lead"


def closed(track, start, end):
    return (Closure(track=track, start=clock(start), end=clock(end), reason="Tamping"),)


def test_a_meet():
    # C7 is at A at 10:12. Z1 comes off `west` at 10:15, its tail at 10:16, and 2 minutes follow.
    area = one_loop(eastbound("Z1", at="10:05"), westbound("C7"))
    z1 = run(area, "Z1", "10:05", LINE)
    c7 = run(area, "C7", "10:00", "east loop west", {"loop": 6})

    holds = briefing_of(corridor_of(area), z1, c7).holds

    assert told(holds) == [("C7", "T1", "A", 6, "to meet train Z1")]
    assert (holds[0].track, holds[0].start, holds[0].because) == ("loop", clock("10:12"), None)


def test_a_pass():
    # Z1 enters `east` at 10:25, and its tail is out at 10:36.
    area = one_loop(eastbound("C7", COAL), eastbound("Z1", INTERMODAL, at="10:13"))
    c7 = run(area, "C7", "10:00", "west loop east", {"loop": 26})

    holds = briefing_of(corridor_of(area), c7, run(area, "Z1", "10:13", LINE)).holds

    assert told(holds) == [("C7", "T1", "B", 26, "for train Z1 to pass")]


def test_what_no_train_or_closure_explains_is_slack():
    # Z2 could have followed at 10:13.
    area = one_loop(eastbound("Z1"), eastbound("Z2"))
    movements = run(area, "Z1", "10:00", LINE), run(area, "Z2", "10:20", LINE)

    assert told(briefing_of(corridor_of(area), *movements).holds) == [
        ("Z2", "T1", "W", 13, "for train Z1 to clear track west (W - A)"),
        ("Z2", "T1", "W", 7, "with nothing in its way"),
    ]


def test_a_hold_is_shared_between_a_closure_and_the_train_that_goes_first_after_it():
    area = two_loops(eastbound("Z1"), westbound("C7"), closures=closed("middle", "10:00", "11:00"))
    z1 = run(area, "Z1", "10:00", "west main1 middle main2 east", {"main1": 48})
    c7 = run(area, "C7", "10:00", "east loop2 middle loop1 west", {"loop2": 61})

    holds = briefing_of(corridor_of(area), z1, c7).holds

    closure = "for the closure of track middle (B - C): Tamping"
    assert told(holds) == [
        ("C7", "T1", "C", 48, closure),
        ("Z1", "T1", "B", 48, closure),
        ("C7", "T1", "C", 13, "to meet train Z1"),
    ]
    assert chain_of(holds[2], holds) == [holds[2], holds[1]]


def test_a_closure_further_on_is_blamed_before_the_train_that_passes_meanwhile():
    # Had C7 gone on before 10:28, it would have come to `east` while that was closed.
    trains = eastbound("C7", COAL), eastbound("Z1", INTERMODAL, at="10:16")
    area = two_loops(*trains, closures=closed("east", "10:00", "10:40"))
    c7 = run(area, "C7", "10:00", "west loop1 middle main2 east", {"loop1": 29})
    z1 = run(area, "Z1", "10:16", "west main1 middle main2 east")

    holds = briefing_of(corridor_of(area), c7, z1).holds

    assert [(each.cause, each.seconds / 60) for each in holds] == [
        (Cause.CLOSURE, 16),
        (Cause.PASS, 13),
    ]


def test_a_train_at_the_boundary_waits_for_work_in_the_terminal():
    # Z1 changes crew on t1 from 10:26 to 10:56. Its tail is off t1 at 10:57, so Z2 may be at
    # t1 at 10:59, and cross at 10:57. It is at the boundary from 10:42.
    crew = {"work": (work(length_minutes=30, tracks=["t1"]),)}
    line = corridor(eastbound("Z1"), eastbound("Z2", at="10:20"), in_terminal={"Z1": crew})
    t1, y, t2 = line.areas.values()

    holds = briefing_of(
        line,
        run(t1, "Z1", "10:00", LINE),
        run(y, "Z1", "10:22", YARD, {"t1": 30}, work_on="t1"),
        run(t2, "Z1", "10:58", LINE),
        run(t1, "Z2", "10:20", LINE, {"east": 15}),
        run(y, "Z2", "10:57", YARD, {"east_lead": 8}),
        run(t2, "Z2", "11:11", LINE),
    ).holds

    assert told(holds) == [
        ("Z2", "T1", "E", 15, "for the crew change of train Z1 on track t1 (B) in Y"),
        ("Z2", "Y", "E", 8, "for train Z1 to clear track west (W - A) in T2"),
    ]


def test_a_chain_is_followed_over_two_boundaries_to_a_closure():
    # Z1 waits in the terminal for T2's closure. Z2 waits in T1 for Z1's track.
    line = corridor(eastbound("Z1"), eastbound("Z2", at="10:20"))
    line = with_area(line, "T2", closures=closed("west", "10:00", "11:30"))
    t1, y, t2 = line.areas.values()

    holds = briefing_of(
        line,
        run(t1, "Z1", "10:00", LINE),
        run(y, "Z1", "10:22", YARD, {"t1": 62}),
        run(t2, "Z1", "11:30", LINE),
        run(t1, "Z2", "10:20", LINE, {"east": 47}),
        run(y, "Z2", "11:29", YARD, {"t1": 8}),
        run(t2, "Z2", "11:43", LINE),
    ).holds

    assert told(chain_of(holds[1], holds)) == [
        ("Z2", "T1", "E", 47, "for train Z1 to clear track t1 (A - B) in Y"),
        ("Z1", "Y", "B", 62, "for the closure of track west (W - A) in T2: Tamping"),
    ]
    assert [hold.first for hold in holds] == [1, 1, 1]


def test_waiting_for_the_next_areas_plan_to_start_is_a_hold_but_no_delay():
    line = with_area(corridor(eastbound("Z1")), "T2", start=clock("11:00"))
    t1, y, t2 = line.areas.values()

    briefing = briefing_of(
        line,
        run(t1, "Z1", "10:00", LINE),
        run(y, "Z1", "10:22", YARD, {"t1": 32}),
        run(t2, "Z1", "11:00", LINE),
    )

    assert told(briefing.holds) == [("Z1", "Y", "B", 32, "for the plan of T2 to start")]
    assert (briefing.delay_by_train[0].seconds, briefing.delay_by_train[0].held) == (0, 0)


def test_a_train_that_is_gone_before_a_closure_ends_is_not_blamed():
    # C7 keeps Z1 off `west` until 10:32, but the closure would have done so anyway.
    trains = eastbound("Z1", at="10:30"), westbound("C7", at="10:07")
    area = one_loop(*trains, closures=closed("west", "10:30", "11:00"))
    movements = run(area, "Z1", "11:00", LINE), run(area, "C7", "10:07", "east main west")

    holds = briefing_of(corridor_of(area), *movements).holds

    assert [(each.cause, each.seconds / 60) for each in holds] == [(Cause.CLOSURE, 30)]
