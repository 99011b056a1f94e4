"""The in-station benchmark on an instance made by hand."""

import pytest

from benchmarks.station.__main__ import main
from benchmarks.station.check import faults
from benchmarks.station.instance import Choice, read_instance
from railstitch.model.errors import InputError

# Edges: 1 the way in, 2 and 3 platforms, 4 the way out. The first train stands at 2 and leaves at
# 50. The second passes by 2 or, 5 s slower, by 3. The third can only end at 3, and stays there.
INSTANCE = """
t_type = [origin, pass, dest];  % and a comment
t_est = [50, 0, 5];
t_routes = [{1}, {2,3}, 4..4];
r_block_start = [1, 3, 6, 9];
r_block_end = [2, 5, 8, 10];
r_dur_min = [10, 30, 35, 20];
r_dwell_min = [0, 10, 10, 0];
b_edge = [2, 4, 1, 2, 4, 1, 3, 4, 1, 3];
b_dur = [0, 10, 10, 20, 10, 10, 25, 10, 10, 20];
b_start_offset = [0, 0, 0, -10, 0, 0, -10, 0, 0, -10];
b_stop = [true, false, false, true, false, false, true, false, false, true];
"""
BEST = [Choice(0, 50, 0), Choice(1, 0, 10), Choice(0, 35, 0)]


@pytest.fixture
def file(tmp_path):
    (tmp_path / "small.dzn").write_text(INSTANCE)
    return tmp_path / "small.dzn"


def test_the_last_line_is_the_least_sum_of_end_times(file, capsys):
    # The second train has platform 3 until 35 and ends at 45; the third follows it, and ends at 55.
    assert main([str(file), "--time-limit", "2"]) == 0
    assert capsys.readouterr().out.splitlines()[-1] == str(60 + 45 + 55)


def test_a_folder_is_set_beside_its_best_known_sums(file, capsys):
    (file.parent / "optima.csv").write_text("instance,sum_of_end_times,proven\nsmall,160,1\n")

    assert main([str(file.parent), "--stop-at-best"]) == 0
    assert "As good as the best known: 1/1" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("train", "choice", "fault"),
    [
        (0, Choice(0, 49, 0), "train 1 starts too soon"),
        (1, Choice(1, 0, 9), "train 2 may not dwell for 9 s"),
        (1, Choice(0, 0, 10), "trains 1 and 2 are both on edge 2"),
        (2, Choice(0, 34, 0), "trains 2 and 3 are both on edge 3"),
        (1, Choice(0, 100, 10), "train 3 enters before train 2"),
    ],
)
def test_the_check_finds_a_planted_fault(file, train, choice, fault):
    choices = [choice if index == train else each for index, each in enumerate(BEST)]

    assert list(faults(read_instance(file), choices)) == [fault]


def test_a_file_without_one_of_the_arrays_is_refused(file):
    file.write_text(INSTANCE.replace("b_dur", "b_other"))

    with pytest.raises(InputError, match="b_dur is missing"):
        read_instance(file)
