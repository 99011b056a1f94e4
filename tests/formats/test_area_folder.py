"""Edits to one area of the sample corridor, which conftest.py draws."""

import re

import pytest

from railstitch.model.layout import Direction
from tests.railways import clock

NODES, TRACKS, TRAINS = "west/nodes.csv", "west/tracks.csv", "west/trains.csv"
ON_LINE = "alder_main,9.5,birch_siding,reverse"

# The edits, as (file, old text, new text), and then the one message that they bring.
SLIPS = {
    "a track from A to A": (
        (TRACKS, "birch_main,birch_w,birch_e", "birch_main,birch_w,birch_w"),
        'west/tracks.csv, row 3: the track runs from "birch_w" to "birch_w"',
    ),
    "a siding written backwards": (
        (TRACKS, "birch_siding,birch_w,birch_e", "birch_siding,birch_e,birch_w"),
        "west/tracks.csv, row 4: tracks .* form a ring",
    ),
    "no length": (
        (TRACKS, "siding,2,30", "siding,0,30"),
        'west/tracks.csv, row 4: length_mi "0" must be more than 0',
    ),
    "a negative speed": (
        (TRACKS, "siding,2,30", "siding,2,-30"),
        'west/tracks.csv, row 4: speed_mph "-30" must be more than 0',
    ),
    "a track twice": (
        (TRACKS, "cedar_main,", "birch_main,"),
        'west/tracks.csv, row 5: track "birch_main" is already in row 3',
    ),
    "a misspelt node": (
        (TRACKS, "alder_main,alder", "alder_main,adler"),
        'west/tracks.csv, row 2: .* Did you mean "alder"',
    ),
    "a misspelt place": (
        (TRAINS, "alder,cedar", "Alder,cedar"),
        'west/trains.csv, row 2: train "Z1" enters at "Alder", .* Did you mean "alder"',
    ),
    "one place written two ways": (
        (NODES, "birch_e,birch", "birch_e,Birch"),
        'west/nodes.csv, row 4: place "Birch" is "birch" in row 3',
    ),
    "a boundary inside the area": (
        (TRACKS, "cedar_main,", "beyond,cedar_w,alder2,main,1,60\ncedar_main,"),
        (NODES, "birch_w,", "alder2,,,23\nbirch_w,"),
        "west/nodes.csv, row 6: .* tracks on both sides",
    ),
    "one number twice with no run": (
        (TRAINS, "007,1,", "Z1,,"),
        'west/trains.csv, row 3: train "Z1" is already in row 2. .* give each a run',
    ),
    "a train barred from both tracks": (
        ("west/permissions.csv", "birch_siding,,", "birch_main,Z1,,,,no,\nbirch_siding,,"),
        'west/trains.csv, row 2: train "Z1" has no route .* permissions.csv',
    ),
    "a train that would have to reverse": (
        ("yard/trains.csv", "cedar,dogwood", "end1,end2"),
        'yard/trains.csv, row 2: train "Z1" has no route from "end1" to "end2" without reversing',
    ),
    "a train going nowhere": (
        (TRAINS, "alder,cedar", "alder,alder"),
        "west/trains.csv, row 2: .* enter and leave at the same node",
    ),
    "no entry time": (
        (TRAINS, "cedar,2026-03-02 23:50", "cedar,"),
        'west/trains.csv, row 2: train "Z1" has no entry',
    ),
    "work on a switch": (
        ("yard/work.csv", "t1|t2", "t1|lead"),
        'yard/work.csv, row 2: train "Z1" may not wait on "lead"',
    ),
    "work off the route": (
        ("yard/work.csv", "t1|t2", "t1"),
        ("yard/trains.csv", "cedar,dogwood", "cedar,end2"),
        'yard/work.csv, row 2: no route that train "Z1" may use passes "t1"',
    ),
    "work on two parallel tracks": (
        ("yard/work.csv", "t1|t2", "t1\nZ1,,fuel,5,t2"),
        "yard/trains.csv, row 2: .* no one route that takes in all its stops",
    ),
    "work with the tail still outside": (
        ("yard/trains.csv", "Z,5280", "Z,15841"),
        ("yard/trains.csv", "00:12,20", "00:12,"),
        (TRAINS, "Z,5280", "Z,15841"),
        'yard/work.csv, row 2: train "Z1" is too long to work on "t1" or "t2"',
    ),
    "work for no train": (
        ("yard/work.csv", "Z1", "Z11"),
        'yard/work.csv, row 2: the work is for train "Z11", .* Did you mean "Z1"',
    ),
    "a dwell with nowhere to stop": (
        ("yard/tracks.csv", "through", "crossover"),
        ("yard/work.csv", "Z1,,crew_change,15,t1|t2", ""),
        "yard/trains.csv, row 2: .* minimum dwell but nowhere to stop",
    ),
    "a tail that could be on either track": (
        (TRAINS, ON_LINE, "alder_main,9.5,,"),
        'west/trains.csv, row 3: .* onto "birch_main" or "birch_siding". Say which',
    ),
    "a tail on a track that is not behind": (
        (TRAINS, ON_LINE, "alder_main,9.5,cedar_main,"),
        'west/trains.csv, row 3: .* cannot have its tail on "cedar_main"',
    ),
    "a tail that does not reach so far": (
        (TRAINS, ON_LINE, "alder_main,9,birch_siding,"),
        'west/trains.csv, row 3: .* does not reach back onto "birch_siding"',
    ),
    "a tail over the boundary": (
        (TRAINS, ON_LINE, "cedar_main,9.5,,"),
        'west/trains.csv, row 3: .* tail over boundary "cedar"',
    ),
    "a head beyond its track": (
        (TRAINS, ON_LINE, "alder_main,11,,"),
        "west/trains.csv, row 3: .* more to_go than the whole length",
    ),
    "a train that could be facing either way": (
        (TRAINS, f"alder,,,,{ON_LINE}", "birch,,,,birch_main,0,,"),
        "west/trains.csv, row 3: .* Give its direction",
    ),
    "two trains on one track": (
        (TRAINS, "007,1,", "X9,,C,100,,,alder,,,,birch_siding,0,,\n007,1,"),
        'west/trains.csv, row 4: .* stands on "birch_siding", and so does "X9" in row 3',
    ),
    "a closure that ends before it starts": (
        ("west/closures.csv", "03 03:00", "02 03:00"),
        "west/closures.csv, row 2: the closure must end after it starts",
    ),
    "a time that the clocks skip": (
        ("west/closures.csv", "03 03:00", "08 02:30"),
        "west/closures.csv, row 2: end .* does not exist",
    ),
    "a misspelt time zone": (
        ("west/area.toml", "Chicago", "Chikago"),
        'west/area.toml, row 5: .* Did you mean "America/Chicago"',
    ),
    "a misspelt key": (
        ("west/area.toml", "name =", "nmae ="),
        'west/area.toml, row 3: "nmae" is not a setting here. Did you mean "name"',
    ),
    "a newer format": (
        ("west/area.toml", "format = 1", "format = 3\nnovelty = 1"),
        "west/area.toml, row 1: this is format 3.* Upgrade",
    ),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_one_slip_gives_one_message_with_its_row(folder, slip):
    *edits, message = SLIPS[slip]
    for edit in edits:
        folder.edit(*edit)

    assert re.match(message, folder.mistake())


def test_mistakes_in_several_files_are_reported_together(folder):
    folder.edit("classes.csv", "Coal,2", "Coal,second")
    folder.edit(TRACKS, "siding,2,30", "sidding,2,fast")
    folder.edit(TRAINS, "alder,cedar", "elder,cedar")
    folder.edit("yard/work.csv", "t1|t2", "t1|t3")

    assert [mistake.partition(":")[0] for mistake in folder.mistakes()] == [
        "classes.csv, row 3",
        "west/tracks.csv, row 4",
        "west/tracks.csv, row 4",
        "west/trains.csv, row 2",
        "yard/work.csv, row 2",
    ]


def test_a_misnamed_table_is_not_passed_over(folder):
    (folder.path / "west/closures.csv").rename(folder.path / "west/closure.csv")

    assert folder.mistake().startswith("west/closure.csv: this file would not be read")


def test_the_only_way_behind_a_train_need_not_be_given(folder):
    folder.edit(TRAINS, ON_LINE, "birch_main,1.5,,")
    leg = folder.leg("west", "007/1")

    assert (leg.direction, leg.position.behind) == (Direction.REVERSE, ("cedar_main",))


def test_a_tail_may_hang_over_the_outer_edge(folder):
    folder.edit(TRAINS, f"alder,,,,{ON_LINE}", "birch_e,,,,alder_main,9.5,,")

    assert folder.leg("west", "007/1").position.behind == ()


def test_a_train_that_is_overdue_enters_at_the_start(folder):
    folder.edit(TRAINS, "02 23:50", "02 21:00")

    assert folder.leg("west", "Z1").entry == clock("23:00")


def test_a_train_that_just_fits_inside_may_work(folder):
    # Three miles is the lead and a through track together.
    for file in (TRAINS, "yard/trains.csv"):
        folder.edit(file, "Z,5280", "Z,15840")

    assert len(folder.leg("yard", "Z1").work) == 1


def test_a_stop_of_zero_minutes_is_still_a_stop(folder):
    folder.edit("yard/work.csv", ",15,", ",0,")

    assert [event.duration for event in folder.leg("yard", "Z1").work] == [0]
    assert folder.leg("yard", "007/2").work == ()


def test_two_places_with_one_name_are_never_merged(folder):
    folder.edit(NODES, "Alder Jct", "Birch")

    assert folder.leg("west", "Z1").origins == {"alder"}


def test_a_prefix_picks_the_node_where_a_place_has_the_same_id(folder):
    folder.edit("yard/nodes.csv", "dogwood", "end2")
    folder.edit("yard/trains.csv", "cedar,dogwood", "cedar,node:end2")

    assert folder.leg("yard", "Z1").destinations == {"end2"}
    assert folder.leg("yard", "007/2").origins == {"end1", "end2"}
