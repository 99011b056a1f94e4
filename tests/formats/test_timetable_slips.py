"""Edits to the sample of format 2, which conftest.py draws."""

import re

import pytest

RULES, TRACKS, TRAINS = "line/area.toml", "line/tracks.csv", "line/trains.csv"
CALLS, BARS, SLOW = "line/timetable.csv", "line/permissions.csv", "line/slow_orders.csv"
SIGNALS, ROUTES, PATHS = "town/signals.csv", "town/routes.csv", "town/paths.csv"
TURNS, IN_TOWN = "town/formations.csv", "town/trains.csv"
ONE_PATH = (PATHS, "R7,2,approach|to1|p1,3\n", "")

# The edits, as (file, old text, new text) or (file, whole text), and then the one message.
SLIPS = {
    "head clearance with no separation": (
        (RULES, "separation_minutes = 1", "separation_minutes = 0"),
        f"{RULES}, row 8: under head clearance .* Set separation_minutes",
    ),
    "heavy trains with no weight": (
        (RULES, "heavy_tons_per_brake = 100\n", ""),
        f"{RULES}, row 11: .* Set heavy_tons_per_brake",
    ),
    "heavy trains against no class": (
        (RULES, '"shuttle"', '"shutle"'),
        f'{RULES}, row 12: heavy_keeps_main_against names class .* Did you mean "shuttle"',
    ),
    "falling call costs": (
        ("classes.csv", "120|600", "600|120"),
        "classes.csv, row 2: call_cost_per_hour falls",
    ),
    "call steps out of order": (
        ("classes.csv", "2|5", "5|2"),
        "classes.csv, row 2: call_late_minutes must rise",
    ),
    "a call step with no cost": (
        ("classes.csv", "120|600", "120"),
        "classes.csv, row 2: .* Give a cost for each step",
    ),
    "half a block": ((TRACKS, "60,3", "60,2.5"), f'{TRACKS}, row 4: blocks "2.5" must be a whole'),
    "blocks of no length": (
        (TRACKS, "150,60,", "150,60,200"),
        f"{TRACKS}, row 6: the track is too short for 200 blocks",
    ),
    "a circuit with blocks": (
        (TRACKS, "blocks", "blocks,circuit"),
        (TRACKS, "60,3", "60,3,k"),
        f'{TRACKS}, row 4: the track has 3 blocks, but circuit "k"',
    ),
    "blocks among signals": (
        ("town/tracks.csv", "circuit", "circuit,blocks"),
        ("town/tracks.csv", "1000,60,", "1000,60,,2"),
        "town/tracks.csv, row 2: .* in an area with signals",
    ),
    "two trains on one circuit": (
        (IN_TOWN, "starting_minutes\n", "starting_minutes,on_track\n"),
        (IN_TOWN, "R8,", "X,,shuttle,50,,p1_e,,,,to1\nY,,shuttle,50,,p2_e,,,,to2\nR8,"),
        f'{IN_TOWN}, row 4: train "Y" stands on circuit "points", and so does "X" in row 3',
    ),
    "a speed factor in percent": (
        (TRAINS, "12:30,0.75", "12:30,75"),
        f'{TRAINS}, row 5: speed_factor "75" must be from',
    ),
    "hazmat with only a siding": (
        (BARS, "b1,freight,yes", "c1,freight,no"),
        f'{TRAINS}, row 5: train "F5" has no route .* With hazmat it enters no siding',
    ),
    "too long for the only siding": (
        (BARS, "b1,freight,yes", "c1,freight,no"),
        (TRAINS, "800", "1001"),
        (TRAINS, "yes", "no"),
        f"{TRAINS}, row 5: .* no siding shorter than it",
    ),
    "a slow order that ends first": (
        (SLOW, "T15:00", "T10:00"),
        f"{SLOW}, row 2: the slow order must end after it starts",
    ),
    "a slow order on no track": ((SLOW, "bc,", "bcc,"), f'{SLOW}, row 2: .* Did you mean "bc"'),
    "a call without its run": (
        (CALLS, "R7,2,A", "R7,,A"),
        f'{CALLS}, row 8: the call is for train "R7", .* Did you mean "R7/',
    ),
    "a call on no track": ((CALLS, ",b1,", ",b11,"), f'{CALLS}, row 7: .* Did you mean "b1"'),
    "calls out of order": (
        (CALLS, "R7,1,A", "R7,1,C"),
        f'{CALLS}, row 3: .* from its call at "C" to its call at "B". List its calls in running',
    ),
    "a reversal left out": (
        (CALLS, "4,yes", "4,"),
        f'{CALLS}, row 7: .* from its call at "C" to its call at "B".* set reverses',
    ),
    "a reversal that leads away from the end": (
        (TRAINS, "W,b_w", "W,c_e"),
        f'{TRAINS}, row 4: train "S1" has no route from its call at "B" to "c_e"',
    ),
    "a reversal with no stop": (
        (CALLS, "4,yes", ",yes"),
        f"{CALLS}, row 6: the train must stop to reverse",
    ),
    "a reversal among blocks": (
        (TRACKS, "platform,1000,60,", "platform,1000,60,2"),
        f'{CALLS}, row 6: .* would reverse on "c1"',
    ),
    "a platform too short": (
        (CALLS, "R7,2,A", "F5,,B,,,1,,,,\nR7,2,A"),
        f'{CALLS}, row 8: train "F5" cannot stop at "B": it is longer than "b1" and "b2"',
    ),
    "a stop with no signal to wait at": (
        ("town/timetable.csv", "R7,2,", "R8,,p1_w,,1\nR7,2,"),
        (SIGNALS, "p1,reverse,", "p1,reverse,no"),
        'town/timetable.csv, row 2: .* may not wait on "p1" running reverse.* signals.csv',
    ),
    "a call where the train enters": (
        (CALLS, "R7,2,A", "R7,2,W"),
        f'{CALLS}, row 8: train "R7/2" cannot pass "W": no track leads there',
    ),
    "a platform of another station": (
        (CALLS, "b2,5", "a1,5"),
        f'{CALLS}, row 5: .* its platform "a1" is not there',
    ),
    "a change of no platform": (
        (CALLS, "b2,5", ",5"),
        f"{CALLS}, row 5: there is a change_cost but no platform",
    ),
    "the only platform barred": (
        (BARS, "b1,freight,yes", "b1,shuttle,no"),
        f'{CALLS}, row 7: .* to its call at "B" that it may use. Look at permissions.csv',
    ),
    "back over the boundary it came by": (
        (CALLS, "R7,2,A", "R8,,C,,,1,yes,,,\nR7,2,A"),
        (TRAINS, "edge,W", "edge,edge"),
        f'{TRAINS}, row 3: train "R8" leaves over boundary "edge", by which it also enters',
    ),
    "two signals in one spot": (
        (SIGNALS, "S2,p2", "S2,p1"),
        f'{SIGNALS}, row 4: a signal for this direction on track "p1" is already in row 3',
    ),
    "a zone on no track": ((SIGNALS, "to1", "to9"), f"{SIGNALS}, row 2: the safety zone has track"),
    "a zone before its signal": (
        (SIGNALS, "to1", "approach"),
        f"{SIGNALS}, row 2: .* lies before the signal",
    ),
    "routes with no signals": (
        (SIGNALS, "signal,track,direction\n"),
        f"{ROUTES}, row 2: routes run between signals, and there are none",
    ),
    "a route that does not join up": (
        (ROUTES, "to1|p1", "to1|p2"),
        f'{ROUTES}, row 3: route "H-1" does not join up: running forward, "p2" does not lead on',
    ),
    "a route that stops short": (
        (ROUTES, "to1|p1", "to1"),
        f'{ROUTES}, row 3: route "H-1" ends on "to1", which has no forward signal',
    ),
    "a route past a signal": (
        (ROUTES, "to1|p1", "approach|to1|p1"),
        f'{ROUTES}, row 3: route "H-1" runs past signal "H"',
    ),
    "a route missing": (
        (ROUTES, "S1-out,reverse,to1|approach,\n", ""),
        f'{IN_TOWN}, row 3: train "R8" has no route .* by the routes in routes.csv',
    ),
    "a path that does not join up": (
        (PATHS, "to1|p1", "to1|p2"),
        f'{PATHS}, row 2: the path of train "R7/2" does not join up',
    ),
    "a path that starts late": (
        (PATHS, "approach|to1", "to1"),
        f'{PATHS}, row 2: .* begins on "to1". Begin it with a track from "gate"',
    ),
    "a path that stops short": ((PATHS, "to1|p1", "to1"), f'{PATHS}, row 2: .* ends on "to1"'),
    "the only path barred": (
        ONE_PATH,
        ("town/permissions.csv", "track,allowed\np2,no\n"),
        f'{PATHS}, row 2: .* uses "p2", which is barred to it',
    ),
    "the only path with no route": (
        ONE_PATH,
        (ROUTES, "H-2,forward,to2|p2,\n", ""),
        f'{PATHS}, row 2: .* comes onto "to2" by no route',
    ),
    "the only path misses a call": (
        ("line/paths.csv", "train,tracks\nS1,west|a1|ab|b1|bc|c1|c1|bc|b2\n"),
        'line/paths.csv, row 2: .* misses its call at "B". Lead it over "b1"',
    ),
    "the only path reverses elsewhere": (
        ("line/paths.csv", "train,tracks\nS1,west|a1|ab|b1|b1\n"),
        'line/paths.csv, row 2: .* reverses on "b1", where the train has no call that says so',
    ),
    "the only path misses the work": (
        ONE_PATH,
        ("town/work.csv", "train,run,kind,minutes,tracks\nR7,2,fuel,5,p1\n"),
        f"{PATHS}, row 2: .* no place for all its work",
    ),
    "a formation of no train": ((TURNS, "R8", "R88"), f'{TURNS}, row 2: .* Did you mean "R8"'),
    "a train formed twice": (
        (TURNS, ",6\n", ",6\np2,R7/2,R8,6\n"),
        f'{TURNS}, row 3: train "R8" is already leaving in row 2',
    ),
    "a coupling too long": (
        (TURNS, "R7/1", "R7/1|R7/2"),
        f'{TURNS}, row 2: "R7/1" and "R7/2" together are longer than "p1"',
    ),
    "a train formed from itself": (
        (TURNS, ",6\n", ",6\np2,R8,R7/1,6\n"),
        f"{TURNS}, row .: .* would be formed from itself",
    ),
    "a circle through two areas": (
        ("line/formations.csv", "track,arriving,leaving,minutes\nwest,R8,R7/1,5\n"),
        ".*/formations.csv, row 2: .* would be formed from itself",
    ),
    "a formation among blocks": (
        ("line/formations.csv", "track,arriving,leaving,minutes\nab,S1,F5,5\n"),
        'line/formations.csv, row 2: trains cannot be formed on "ab"',
    ),
    "an arrival that ends elsewhere": (
        (IN_TOWN, "edge,town", "edge,p2_e"),
        f'{IN_TOWN}, row 2: train "R7/1" ends on "p1" in formations.csv, but does not go there',
    ),
    "a departure that starts elsewhere": (
        (IN_TOWN, "town,edge", "p2_e,edge"),
        f'{IN_TOWN}, row 3: train "R8" is formed on "p1" .* does not start there. Give "p1_e"',
    ),
    "an arrival that goes on": (
        ("line/formations.csv", "track,arriving,leaving,minutes\nwest,R7/2,F5,5\n"),
        f'{TRAINS}, row 6: train "R7/2" ends on "west" .* goes on over a boundary',
    ),
    "a departure that comes from next door": (
        ("line/formations.csv", "track,arriving,leaving,minutes\nc1,F5,R8,5\n"),
        f'{TRAINS}, row 3: train "R8" is formed on "c1" .* comes over a boundary',
    ),
    "an arrival that may not wait": (
        (SIGNALS, "S2,", "End,p1,forward,no,,\nS2,"),
        f'{IN_TOWN}, row 2: train "R7/1" ends on "p1" .* may not wait there',
    ),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_one_slip_gives_one_message_with_its_row(branch, slip):
    *edits, message = SLIPS[slip]
    for edit in edits:
        (branch.write if len(edit) == 2 else branch.edit)(*edit)

    assert re.match(message, branch.mistake())


def test_slips_in_several_tables_are_reported_together(branch):
    for slip in ("falling call costs", "calls out of order", "a route that stops short"):
        branch.edit(*SLIPS[slip][0])

    assert [each.partition(",")[0] for each in branch.mistakes()] == ["classes.csv", CALLS, ROUTES]


def test_a_later_table_under_a_near_name_is_not_overlooked(branch):
    (branch.path / SLOW).rename(branch.path / "line/slow_order.csv")

    assert re.match("line/slow_order.csv: this file would not be read", branch.mistake())
