import json

import pytest

from railstitch.formats.files import write_whole
from railstitch.formats.plan import read_plan, write_plan
from railstitch.formats.results import write_lineups, write_summary
from railstitch.model.errors import InputError
from railstitch.model.outcome import Cut, Method, Outcome, Reason, Status
from railstitch.model.plan import Crossing, Plan
from tests.railways import TIME_ZONE, clock


def crossing(train, boundary, time):
    return Crossing(
        train=train, boundary=boundary, track="1", time=time, from_area="A", to_area="B"
    )


@pytest.mark.parametrize(("name", "zone"), [("plan.json", TIME_ZONE), ("displib_plan.json", None)])
def test_a_plan_reads_back(samples, tmp_path, name, zone):
    plan = read_plan(samples / name)
    write_plan(plan, zone, tmp_path / name)

    assert read_plan(tmp_path / name) == plan


@pytest.mark.parametrize("version", ["format1", "format2"])
def test_a_plan_is_written_with_no_more_keys_than_it_needs(samples, tmp_path, version):
    stored = samples.with_name(version) / "plan.json"
    write_plan(read_plan(stored), TIME_ZONE, tmp_path / "plan.json")

    assert json.loads((tmp_path / "plan.json").read_text()) == json.loads(stored.read_text())


def test_a_plan_keeps_true_times_as_the_clocks_go_back(tmp_path):
    first = clock("01:30", day=244)
    plan = Plan(crossings=(crossing("A", "X", first), crossing("B", "X", first + 3600)))
    write_plan(plan, TIME_ZONE, tmp_path / "plan.json")

    written = json.loads((tmp_path / "plan.json").read_text())
    times = [each["time"] for each in written["crossings"]]
    assert times == ["2026-11-01T01:30:00-05:00", "2026-11-01T01:30:00-06:00"]
    assert read_plan(tmp_path / "plan.json") == plan


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 2, "novelty": 1', "format 2.* Upgrade"),
        ('"format": 1,', "", "not a plan"),
        ('"work"', '"wrok"', r'movements\[1\].passages\[1\]: .* Did you mean "work"'),
        ('"work"', '"stops": "no", "work"', '"stops" must be true or false, not "no"'),
        ('"work"', '"speed_limit_kmh": 0, "work"', '"speed_limit_kmh" must be from 0.001'),
        ('"work"', '"speed_limit_kmh": NaN, "work"', '"speed_limit_kmh" must be from 0.001'),
        ('"work"', '"speed_limit_kmh": "20", "work"', '"speed_limit_kmh" must be a number'),
        ("crew_change", "tea", r"passages\[1\].work\[0\]: .* not a kind of work"),
        ('"area": "yard",', "", r'movements\[1\]: "area" is missing'),
        ("2026-03-02T23:50:00-06:00", "soon", r"movements\[0\].passages\[0\]: .* not a date"),
    ],
)
def test_a_damaged_plan_names_the_place(samples, tmp_path, old, new, message):
    (tmp_path / "plan.json").write_text((samples / "plan.json").read_text().replace(old, new))

    with pytest.raises(InputError, match=message):
        read_plan(tmp_path / "plan.json")


def test_lineups_go_by_boundary_then_time_with_their_dates(tmp_path):
    crossings = (
        crossing("C7", "Y", clock("09:00")),
        crossing("=Z1", "X", clock("00:20", day=1)),
        crossing("007", "X", clock("23:50")),
    )
    write_lineups(Plan(crossings=crossings), TIME_ZONE, tmp_path / "lineups.csv")

    assert (tmp_path / "lineups.csv").read_text().splitlines() == [
        "boundary,time,train,track,from_area,to_area",
        "X,2026-03-02 23:50:00,007,1,A,B",
        "X,2026-03-03 00:20:00,'=Z1,1,A,B",
        "Y,2026-03-02 09:00:00,C7,1,A,B",
    ]


def test_a_summary_without_a_plan_says_what_was_in_the_way(tmp_path):
    cut = Cut(reason=Reason.SINGLE_TRACK, trains=("Z1", "C7"), areas=("T1",), place="west")
    outcome = Outcome(
        status=Status.INFEASIBLE,
        method=Method.NEGOTIATE,
        areas=3,
        seconds=0.12345,
        obstacles=(cut,),
    )
    write_summary(outcome, tmp_path / "summary.json")

    assert json.loads((tmp_path / "summary.json").read_text()) == {
        "format": 1,
        "status": "infeasible",
        "objective": None,
        "lower_bound": None,
        "method": "negotiate",
        "areas": 3,
        "rounds": 0,
        "cuts": 0,
        "first_plan_seconds": None,
        "seconds": 0.123,
        "obstacles": [str(cut)],
    }


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    write_whole(tmp_path / "plan.json", "old")

    with pytest.raises(UnicodeEncodeError):
        write_whole(tmp_path / "plan.json", "new \ud800")

    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("plan.json", "old")]
