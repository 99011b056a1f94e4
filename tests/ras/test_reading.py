"""What a RAS folder is read as, and what is said of a faulty one."""

import random

import pytest

from railstitch import InputError, read_problem
from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.model.layout import Direction
from railstitch.model.trains import Position
from tests.ras.folders import DOUBLE_TRACK, ONE_SIDING, arc, east, minute, west, write_ras

EAST, WEST = Direction


def territory(folder, *trains, **files):
    (area,) = read_problem(write_ras(folder, *trains, **files)).areas.values()
    return area


def turned(row):
    name, id, start, end, *middle, there, back = row.split(",")
    return ",".join([name, id, end, start, *middle, back, there])


@pytest.mark.parametrize("layout", [ONE_SIDING, DOUBLE_TRACK])
def test_arcs_may_be_listed_either_way_round(tmp_path, layout):
    mileposts, arcs = layout[0], [row.replace("60,60", "60,40") for row in layout[1]]
    usual = territory(tmp_path, east("A1"), layout=(mileposts, arcs))
    everyone = range(len(arcs))
    chosen = [{each} for each in everyone] + [set(everyone)]
    chosen += [set(random.Random(seed).sample(everyone, len(arcs) // 2)) for seed in range(5)]

    for some in chosen:
        listed = [turned(row) if n in some else row for n, row in enumerate(arcs)]
        assert territory(tmp_path, east("A1"), layout=(mileposts, listed)) == usual
    assert all(id == f"{track.start}-{track.end}" for id, track in usual.tracks.items())


@pytest.mark.parametrize("scale", [-1, 0])
def test_mileposts_may_fall_to_the_east_or_be_missing(tmp_path, scale):
    mileposts, arcs = ONE_SIDING
    layout = {node: scale * x for node, x in mileposts.items()}, arcs

    area = territory(tmp_path, east("A1"), layout=layout)

    assert area.tracks == territory(tmp_path, east("A1")).tracks


def test_a_one_way_arc_is_run_only_from_a_to_b(tmp_path):
    mileposts, arcs = ONE_SIDING
    arcs = [arcs[0], arc(5, 4, 4, two_way=0), *arcs[2:]]

    area = territory(tmp_path, east("A1"), west("B1"), layout=(mileposts, arcs))

    assert [area.allows(leg, area.tracks["5-4"]) for leg in area.legs] == [False, True]


def test_a_track_type_limits_the_speed_of_its_arcs(tmp_path):
    (tmp_path / "input_track_type.csv").write_text("track_type_code,name,max_speed\nS,Siding,30\n")

    tracks = territory(tmp_path, east("A1")).tracks

    assert tracks["7-2"].reverse_speed == tracks["7-2"].speed == tracks["4-5"].speed / 2


def test_a_crossover_is_unpreferred_if_the_arc_before_it_is(tmp_path):
    area = territory(tmp_path, layout=DOUBLE_TRACK)

    def unpreferred(direction):
        return {rule.track for rule in area.permissions if rule.direction is direction}

    assert unpreferred(EAST) == {"b1-c1", "c1-d1", "c1-d2", "d1-e1", "e1-z"}
    assert unpreferred(WEST) == {"d2-e2", "c2-d2", "c1-d2", "b2-c2", "a-b2"}


@pytest.mark.parametrize(
    ("ends", "closed"),
    [("c1,b1", {"b1-c1"}), ("b1,e1", {"b1-c1", "c1-d1", "d1-e1"}), ("c1,e2", {"c1-d2", "d2-e2"})],
)
def test_a_window_closes_the_straightest_way_between_its_nodes(tmp_path, ends, closed):
    area = territory(tmp_path, layout=DOUBLE_TRACK, windows=[f"{ends},30,90.5"])

    assert {each.track for each in area.closures} == closed
    assert {(minute(each.start), minute(each.end)) for each in area.closures} == {(30, 90.5)}


@pytest.mark.parametrize(
    ("train", "position"),
    [
        (east("A1", origin=4), Position(track="9-4")),
        (west("A1", origin=7, miles=2.5), Position(track="7-2", behind=("2-5",))),
        (east("A1", at=1, origin=4), None),
        (east("A1", origin=5), None),
        (east("A1"), None),
    ],
    ids=["on the main", "overhanging", "later", "two arcs behind", "at the edge"],
)
def test_a_train_inside_at_time_0_stands_on_the_arc_behind_it(tmp_path, train, position):
    (leg,) = territory(tmp_path, train).legs

    assert leg.position == position
    assert bool(leg.origins) is (position is None)


def test_of_two_trains_at_one_node_the_first_stands_there(tmp_path):
    legs = territory(tmp_path, east("A1", origin=4), east("A2", origin=4)).legs

    assert [leg.position for leg in legs] == [Position(track="9-4"), None]


def test_scheduled_nodes_are_put_in_running_order_without_the_origin(tmp_path):
    (leg,) = territory(tmp_path, west("A1"), schedule=["A1,9,40", "A1,1,0", "A1,5,-15"]).legs

    assert [(call.at, minute(call.arrival)) for call in leg.calls] == [("5", -15), ("9", 40)]


def test_a_siding_is_one_place(tmp_path):
    nodes = territory(tmp_path).nodes.values()

    assert [node.name for node in nodes] == ["Node 9", *["Siding 4-5"] * 4, "Node 1"]


def test_files_saved_by_a_european_spreadsheet_read_the_same(tmp_path):
    usual = read_problem(write_ras(tmp_path, east("A1", factor=0.875, miles=1.125)))
    for file in list(tmp_path.iterdir()):
        text = file.read_text().replace(",", ";").replace(".", ",").replace("\n", "\r\n")
        file.unlink()
        file.with_name(file.name.upper()).write_bytes(text.encode("utf-16"))

    assert read_problem(tmp_path) == usual


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("train_info", "A1", "G1", 'row 2: train "G1" has no class'),
        ("train_info", "EASTBOUND", "WESTBOUND", 'row 2: train "A1" would run the other way'),
        ("train_info", "9,1,EAST", "9,8,EAST", 'row 2: the train ends at node "8", which'),
        ("train_info", "9,1,EAST", "9,9,EAST", "row 2: .* two different nodes"),
        ("train_info", "9,1,EASTBOUND,1,1,", "9,2,EASTBOUND,1,3,", "row 2: .* but by a siding"),
        ("train_info", "EASTBOUND,1,", "EASTBOUND,0,", 'row 2: speed_multiplier "0" must be'),
        ("rail_arc", ",S,", ",X,", 'row 5: track_type "X" is not a choice'),
        ("rail_arc", "9,4,10", "9,4,ten", 'row 2: length "ten" is not a number'),
        ("rail_arc", "5-1,5,1", "9-4,5,1", 'row 7: arc "9-4" is already in row 2'),
        ("train_schedule_arrival", "A1", "A2", 'row 2: the time is for train "A2", which'),
        ("MOW", "4,5,10,20", "4,5,20,10", "row 2: the window must end after it starts"),
        ("MOW", "4,5,10", "4,4,10", 'row 2: no arcs lead from node "4" to node "4"'),
    ],
)
def test_a_mistake_is_named_by_file_and_row(tmp_path, file, old, new, message):
    write_ras(tmp_path, east("A1"), west("B1"), schedule=["A1,4,10"], windows=["4,5,10,20"])
    path = tmp_path / f"input_{file}.csv"
    path.write_text(path.read_text().replace(old, new))

    with pytest.raises(InputError, match=f"input_{file}.csv, {message}"):
        read_problem(tmp_path)


def test_a_scheduled_node_must_be_on_the_trains_way(tmp_path):
    write_ras(tmp_path, east("A1", origin=5), schedule=["A1,4,10"])

    with pytest.raises(InputError, match=r'arrival.csv, row 2: train "A1" cannot pass node "4"'):
        read_problem(tmp_path)


def test_arcs_without_mileposts_may_not_form_a_ring(tmp_path):
    write_ras(
        tmp_path, layout=(dict.fromkeys("912", 0), [arc(9, 1, 1), arc(1, 2, 1), arc(2, 9, 1)])
    )

    with pytest.raises(InputError, match=r"input_rail_arc.csv, row 4: .* form a ring"):
        read_problem(tmp_path)


def test_a_missing_or_misnamed_file_is_never_overlooked(tmp_path):
    write_ras(tmp_path, east("A1"))
    (tmp_path / "input_rail_node.csv").unlink()
    (tmp_path / "input_MOW.csv").rename(tmp_path / "input_MOW.xls")

    with pytest.raises(
        InputError, match=r"(?s)rail_node.csv: there is no.*xls: this file would not"
    ):
        read_problem(tmp_path)


@pytest.mark.parametrize("name", ["toy", "set1", "set2"])
def test_the_competitions_sets_are_the_same_as_corridor_folders(shared, tmp_path, name):
    problem = read_problem(shared / "data" / "ras2012" / name, clearance="head", horizon=150)

    write_corridor(problem, tmp_path)

    assert read_corridor(tmp_path) == problem
