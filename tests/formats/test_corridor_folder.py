"""What only shows across folders, and writing a corridor so that it reads back."""

import re
from dataclasses import replace

import pytest

from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.model.errors import InputError
from railstitch.model.layout import Closure
from railstitch.model.trains import Position
from railstitch.model.units import Units
from railstitch.synthetic.corridor import generate
from tests.railways import (
    clock,
    corridor,
    corridor_of,
    eastbound,
    km,
    one_loop,
    terminal,
    westbound,
    with_gate,
    with_track,
)

# The edit to the sample corridor, and the one message that it brings.
DISAGREEMENTS = {
    "an unknown class": (
        ("west/trains.csv", "007,1,C", "007,1,c"),
        'west/trains.csv, row 3: .* classes.csv does not have. Did you mean "C"',
    ),
    "a rule for an unknown class": (
        ("west/permissions.csv", ",Z,", ",ZZ,"),
        'west/permissions.csv, row 2: the rule is for class "ZZ"',
    ),
    "two classes": (
        ("yard/trains.csv", "Z1,,Z", "Z1,,C"),
        'yard/trains.csv, row 2: .* class "C" here, but of "Z" in row 2 of west/trains.csv',
    ),
    "two lengths": (
        ("yard/trains.csv", "Z,5280", "Z,5000"),
        "yard/trains.csv, row 2: .* another length in row 2 of west/trains.csv",
    ),
    "a train that the next desk lacks": (
        ("yard/trains.csv", "007,2,C,5280,40,end2,cedar,2026-03-03 01:00,", ""),
        'west/trains.csv, row 4: train "007/2" enters over .* yard/trains.csv does not have it',
    ),
    "a train that stops short of the boundary": (
        ("west/trains.csv", "alder,cedar", "alder,birch"),
        "yard/trains.csv, row 2: .* row 2 of west/trains.csv does not have it going",
    ),
    "one number on two journeys": (
        ("yard/trains.csv", "007,2,", "007,1,C,5280,,throat,end1,2026-03-03 05:00,\n007,2,"),
        'yard/trains.csv, row 3: train "007/1" also makes a separate journey through "west"',
    ),
    "an id that is not the folder's name": (
        ("yard/area.toml", '"yard"', '"dogwood"'),
        'yard/area.toml: the id is "dogwood"',
    ),
    "a boundary with an unknown area": (
        ("boundaries.csv", "west,yard", "west,yards"),
        'boundaries.csv, row 2: .* Did you mean "yard"',
    ),
    "an area with no folder": (
        ("corridor.toml", '"yard"', '"yard", "east"'),
        "east: there is no such folder",
    ),
}


@pytest.mark.parametrize("slip", DISAGREEMENTS)
def test_one_disagreement_gives_one_message(folder, slip):
    edit, message = DISAGREEMENTS[slip]
    folder.edit(*edit)

    assert re.match(message, folder.mistake())


def test_both_sides_of_a_boundary_must_name_its_track_alike(folder):
    folder.edit("yard/nodes.csv", "cedar,1", "cedar,north")

    assert [mistake.partition(":")[0] for mistake in folder.mistakes()] == [
        "west/nodes.csv, row 5",
        "yard/nodes.csv, row 2",
    ]


def test_a_train_needs_one_boundary_track_that_both_sides_let_it_use(folder):
    folder.add("west/nodes.csv", "cedar_2,,Cedar,22,cedar,2")
    folder.add("west/tracks.csv", "cedar_second,birch_e,cedar_2,main,10,60")
    folder.add("yard/nodes.csv", "gate2,,Cedar,104,cedar,2")
    folder.add("yard/tracks.csv", "lead2,gate2,throat,switch,5280,30,reverse")
    assert folder.leg("yard", "Z1").origins == {"gate", "gate2"}

    folder.add("west/permissions.csv", "cedar_main,Z1,,,,no")

    assert 'only on track "2", but can go on only from "1"' in folder.mistake()


@pytest.mark.parametrize("area", ["../up", "a/b", "a\\b", ".", "CON", "x.", "classes.csv"])
def test_an_area_id_must_be_safe_as_a_folder_name(folder, tmp_path, area):
    folder.edit("corridor.toml", '"yard"', f"\"yard\", '{area}'")
    assert "is not safe as a folder name" in folder.mistake()

    with pytest.raises(InputError, match="not safe as a folder name"):
        write_corridor(corridor_of(one_loop(id=area)), tmp_path / "out")
    assert list(tmp_path.iterdir()) == [folder.path]


def read_back(corridor, path):
    write_corridor(corridor, path)
    return read_corridor(path)


def test_a_train_may_not_lie_over_two_boundaries_at_once(tmp_path):
    # The terminal is 6 km long.
    assert read_back(corridor(eastbound("Z1", length=km(6))), tmp_path)
    with pytest.raises(InputError, match=r"Y/trains.csv, row 2: .* longer than its way through"):
        read_back(corridor(eastbound("Z1", length=km(6.001))), tmp_path)


def test_a_train_that_only_goes_round_is_refused(tmp_path):
    def half(id, behind, ahead):
        area = terminal(eastbound("Z1", enters_by=behind, leaves_by=ahead), id=id)
        return with_gate(with_gate(area, "W", behind), "E", ahead)

    ring = corridor_of(
        half("A", "p", "q"), half("B", "q", "p"), boundaries=[("p", "A", "B"), ("q", "A", "B")]
    )
    with pytest.raises(InputError, match="starts nowhere"):
        read_back(ring, tmp_path)


def test_the_sample_reads_back_and_its_numbers_stay_tidy(folder, tmp_path):
    sample = folder.read()

    assert read_back(sample, tmp_path / "out") == sample
    tracks = (tmp_path / "out/west/tracks.csv").read_text().splitlines()
    assert tracks[0].startswith("track,from,to,kind,length_mi,speed_mph,reverse_speed_mph,")
    assert tracks[3] == "birch_siding,birch_w,birch_e,siding,2,30,,,yes,12.5"


@pytest.mark.parametrize("seed", range(3))
def test_a_generated_corridor_with_a_junction_reads_back(tmp_path, seed):
    generated = generate(seed=seed, branches=1, trains=12)

    assert read_back(generated, tmp_path) == generated


@pytest.mark.parametrize("units", Units)
def test_awkward_values_read_back(tmp_path, units):
    second_half_past_one = clock("01:30", day=244) + 3600  # The clocks go back that night.
    closure = Closure(track="loop", start=second_half_past_one, end=second_half_past_one + 1)
    either_way = replace(
        westbound('=A "B", C', position=Position(track="main", to_go=1), min_dwell=100),
        destinations=frozenset({"W", "E"}),
    )
    area = one_loop(either_way, name='Ås "Øst"', units=units, closures=(closure,), separation=7)
    awkward = corridor_of(with_track(area, "loop", length=1_234_567, speed=100 / 3))

    assert read_back(awkward, tmp_path) == awkward


def test_writing_over_a_folder_leaves_no_old_rows(folder):
    sample = folder.read()
    west = replace(sample.areas["west"], closures=())

    reopened = read_back(replace(sample, areas={**sample.areas, "west": west}), folder.path)

    assert reopened.areas["west"].closures == ()
