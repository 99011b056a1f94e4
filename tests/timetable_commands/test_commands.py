import json
import shutil
import subprocess
import sys

import pytest

from railstitch.cli.timetable import building
from railstitch.cli.timetable.result import Result
from railstitch.examples import SUBURBAN
from railstitch.formats.gtfs.reading import read_feed
from railstitch.formats.suburban.folder import read_timetable
from railstitch.model.outcome import Status
from railstitch.timetable.building import builder
from tests.commands import railstitch
from tests.gtfs.feeds import at, feed
from tests.timetable_commands.shuttle import shuttle


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def starts(folder):
    services = read_timetable(folder).services
    return {id: each.timings[0].depart for id, each in services.items() if each.timings}


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_rakes_of_a_real_feed_keep_the_contract(shared, tmp_path):
    line = ("--date", "2026-04-15", "--turnaround", 120, "--no-empty-moves", "--out", tmp_path)

    done = railstitch("timetable", "rakes", shared / "data/gtfs/caltrain.zip", *line)

    assert (done.returncode, done.stderr) == (0, "")
    assert (summary(tmp_path)["services"], summary(tmp_path)["rakes"]) == (112, 16)
    assert "16 rakes for 112 services, the fewest possible" in done.stdout


def test_a_built_folder_is_an_input_and_a_feed(timetable, built):
    assert starts(built) == {"D1": at("8:00"), "D2": at("8:03"), "U1": at("8:20"), "U2": at("8:30")}
    assert (summary(built)["deviation_seconds"], summary(built)["rakes"]) == (120, None)
    assert "D2,down,08:01,A,08:03,C,08:13:30,120" in (built / "tables/overview.csv").read_text()
    assert timetable("check", built).status == 0
    published = read_feed(built / "gtfs.zip").timetable.services
    assert {id: each.timings for id, each in published.items()} == {
        id: each.timings for id, each in read_timetable(built).services.items()
    }


def test_services_that_clash_are_named_and_the_rest_is_kept(timetable, tmp_path):
    wishes = shuttle(tmp_path / "wishes", services=("08:01,10", "08:01,1"))

    answer = timetable("build", wishes, "--out", tmp_path / "out", "--json")

    assert (answer.status, answer.json["status"]) == (1, "infeasible")
    assert sorted(answer.json["troubles"][0]["services"]) == ["D1", "D2"]
    assert answer.json == summary(tmp_path / "out")
    assert len(starts(tmp_path / "out")) == 3
    assert timetable("check", tmp_path / "out").status == 1


def test_check_lists_what_a_longer_headway_breaks(timetable, built):
    answer = timetable("check", built, "--headway", 240, "--json")

    assert (answer.status, answer.json["passes"]) == (1, False)
    assert {frozenset(each["services"]) for each in answer.json["troubles"]} == {
        frozenset({"D1", "D2"})
    }


def test_a_move_that_breaks_a_rule_shows_the_free_slots_and_writes_nothing(
    timetable, built, tmp_path
):
    answer = timetable("move", built, "D2", "--to", "08:01", "--out", tmp_path / "out")

    assert answer.status == 1
    assert "The nearest free slots are 07:57 and 08:03." in answer.said
    assert not (tmp_path / "out").exists()


def test_a_free_move_is_written(timetable, built, tmp_path):
    assert timetable("move", built, "D2", "--by", -360, "--out", tmp_path).status == 0
    assert starts(tmp_path)["D2"] == at("7:57")


@pytest.fixture
def twice_too_close(timetable, built, tmp_path):
    """With a headway of 4 minutes, D2 is a minute too close to D1, and U2 to U1."""
    folder = tmp_path / "close"
    assert timetable("move", built, "U2", "--to", "08:23", "--out", folder).status == 0
    return folder, "--headway", 240


def test_faults_are_mended_one_move_at_a_time(timetable, twice_too_close, tmp_path):
    out = shutil.copytree(twice_too_close[0], tmp_path / "out")

    first = timetable("move", *twice_too_close, "D2", "--by", 60, "--out", out)

    assert (first.status, summary(out)["status"], starts(out)["D2"]) == (1, "unknown", at("8:04"))
    assert "still fails the check, with 1 older fault" in first.said
    assert [each["services"] for each in summary(out)["troubles"]] == [["U1", "U2"]]
    assert not (out / "gtfs.zip").exists()
    assert timetable("convert", out, "--out", tmp_path / "feed.zip").status == 1

    assert timetable("move", out, "U2", "--by", 60, "--out", out, "--replace").status == 0
    assert (out / "gtfs.zip").exists()


def test_a_move_may_not_trade_one_fault_for_another(timetable, twice_too_close, tmp_path):
    line = ("D2", "--to", "08:30", "--out", tmp_path / "out")

    answer = timetable("move", *twice_too_close, *line)

    assert (answer.status, "add --widen" in answer.said) == (1, True)
    assert not (tmp_path / "out").exists()


def test_three_trains_that_pass_the_count_but_have_no_platforms_are_named(timetable, tmp_path):
    # Never more than two are at Birch. P may use only 1 and R only 2, and Q is there with both.
    stops = {"P": (60, "1"), "Q": (120, "1|2"), "R": (60, "2")}
    starts_at = {"P": 0, "Q": 0, "R": 1}
    tables = {
        "stations": "station,platform_count\nA,\nB,2\nC,\n",
        "lines": "line,from,to,run_time_min,headway_min\nAB,A,B,10,0\nBC,B,C,10,0\n",
        "patterns": "pattern,station,least_dwell_s,platforms\n"
        + "".join(f"{id},A,,\n{id},B,{s},{on}\n{id},C,,\n" for id, (s, on) in stops.items()),
        "services": "service,pattern,wanted\n"
        + "".join(f"{id},{id},08:0{minute}\n" for id, minute in starts_at.items()),
        "times": "service,station,arrive,depart\n"
        "P,A,08:00,\nP,B,08:10,08:11\nP,C,08:21,\n"
        "Q,A,08:00,\nQ,B,08:10,08:12\nQ,C,08:22,\n"
        "R,A,08:01,\nR,B,08:11,08:12\nR,C,08:22,\n",
    }
    folder = shuttle(tmp_path / "three")
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)

    answer = timetable("platforms", folder, "--json")

    assert (answer.status, answer.json["status"]) == (1, "infeasible")
    assert [sorted(each["services"]) for each in answer.json["troubles"]] == [["P", "Q", "R"]]
    assert timetable("platforms", folder, "--no-preferences").status == 0


def test_order_lists_a_line_and_changes_it(timetable, built, tmp_path):
    def order(folder):
        rows = timetable("order", folder, "--line", "AB", "--json").json["rows"]
        return [(row["service"], row["enters"]) for row in rows]

    line = ("--line", "AB", "--put", "D2", "--before", "D1", "--out", tmp_path)

    assert timetable("order", built, *line).status == 0
    assert order(built) == [("D1", "08:00"), ("D2", "08:03")]
    assert order(tmp_path) == [("D2", "07:57"), ("D1", "08:00")]


def test_links_are_written_as_blocks_and_checked_by_the_turnaround_that_made_them(
    timetable, built, tmp_path
):
    # In 15 minutes neither rake is ready for U1, and only one is needed for U2.
    assert timetable("rakes", built, "--turnaround", 900, "--out", tmp_path).status == 0

    blocks = {each.rake for each in read_feed(tmp_path / "gtfs.zip").timetable.services.values()}
    assert len(blocks) == summary(tmp_path)["rakes"] == 3
    assert read_timetable(tmp_path).network.stations["C"].turnaround == 900
    assert timetable("check", tmp_path, "--json").json["rakes"] == 3
    assert timetable("check", tmp_path, "--turnaround", 3600).status == 1


@pytest.fixture
def without_sidings(built, tmp_path):
    """D1 and D2 are then both at C from 08:13:30 to 08:20, and may use only platform 1."""
    folder = shutil.copytree(built, tmp_path / "in")
    stations = "station,platform_count,stabling,turnaround_min\nA,2,,4\nB,,,\nC,2,0,4\n"
    (folder / "stations.csv").write_text(stations)
    return folder


def test_links_that_leave_no_platforms_end_in_a_clash_report(timetable, without_sidings, tmp_path):
    linked, freed = tmp_path / "linked", tmp_path / "freed"

    assert timetable("rakes", without_sidings, "--out", linked).status == 1
    clash = timetable("platforms", linked, "--station", "C", "--json")
    free = timetable("platforms", linked, "--no-preferences", "--out", freed)

    assert (clash.status, clash.json["troubles"][0]["places"]) == (1, ["C"])
    assert "D1" in (linked / "tables/clashes.csv").read_text()
    assert (free.status, timetable("check", freed).status) == (0, 0)
    assert "C,2,no," in (freed / "tables/platform_chart.csv").read_text()


def test_what_fails_the_check_is_not_written(timetable, built, tmp_path, monkeypatch):
    def careless(given, *_):
        return Result(status=Status.OPTIMAL, timetable=given, headline="All is well.")

    monkeypatch.setattr(building, "built", careless)

    for command in (["build"], ["convert"], ["convert", "--to", "gtfs"]):
        answer = timetable(*command, built, "--headway", 240, "--out", tmp_path / "out")

        assert (answer.status, "fails the check" in answer.said) == (1, True)
        assert not (tmp_path / "out").exists()


def test_a_fault_that_the_builder_finds_in_its_own_work_is_told_in_words(
    timetable, built, tmp_path, monkeypatch
):
    monkeypatch.setattr(builder, "with_timings", lambda given, _: given)

    answer = timetable("build", built, "--headway", 240, "--out", tmp_path / "out")

    assert (answer.status, "failed its check" in answer.complained) == (1, True)
    assert not (tmp_path / "out").exists()


def test_times_that_no_longer_suit_the_patterns_can_be_dropped(timetable, built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "edited")
    (folder / "services.csv").write_text("service,pattern,wanted\nD1,up,08:00\n")

    refused, rebuilt = timetable("build", folder), timetable("build", folder, "--drop", "times")

    assert (refused.status, "times.csv" in refused.complained) == (2, True)
    assert (rebuilt.status, "Placed 1 service" in rebuilt.said) == (0, True)


def test_the_input_is_replaced_only_when_asked(timetable, built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "mine")
    before = contents(folder)

    for source in (folder, folder / "gtfs.zip"):
        refused = timetable("rakes", source, "--out", folder / ".." / "mine")
        assert (refused.status, "would replace this input" in refused.complained) == (2, True)

    assert contents(folder) == before
    assert timetable("rakes", folder, "--out", folder, "--replace").status == 0
    assert summary(folder)["rakes"] == 2


def test_an_earlier_result_is_replaced_unless_it_was_edited(timetable, built, tmp_path):
    out = shutil.copytree(built, tmp_path / "out")
    (out / "notes.txt").write_text("mine")

    assert timetable("rakes", built, "--out", out).status == 0
    with (out / "services.csv").open("a") as file:
        file.write("D3,down,09:00\n")
    refused = timetable("rakes", built, "--out", out)

    assert (refused.status, '"services.csv"' in refused.complained) == (2, True)
    assert "D3" in (out / "services.csv").read_text()
    assert (out / "notes.txt").read_text() == "mine"


def test_a_feed_goes_to_a_folder_and_back(timetable, tmp_path):
    river, folder, back = feed(tmp_path / "river"), tmp_path / "folder", tmp_path / "back.zip"

    assert timetable("convert", river, "--date", "2026-02-04", "--out", folder).status == 0
    assert timetable("convert", folder, "--out", back).status == 0

    assert read_feed(back).timetable == read_timetable(folder)
    assert timetable("convert", folder, "--out", back).status == 2


def test_a_clash_in_a_feed_costs_only_those_trains_their_platforms(timetable, tmp_path):
    # X1 leaves platform 2 just as T2 reaches it.
    river = feed(tmp_path / "river", stop_times=("08:30:00,08:30:00,A1", "08:28:00,08:28:00,A2"))
    source = (river, "--date", "2026-02-04")

    answer = timetable("convert", *source, "--out", tmp_path / "out")

    assert (answer.status, timetable("check", *source).status) == (0, 1)
    assert 'platforms clash at "A"' in answer.said
    services = read_timetable(tmp_path / "out").services.values()
    at_alder = [t.platform for s in services for t in s.timings if t.station == "A"]
    assert at_alder == ["1", None, None]
    assert timetable("rakes", *source, "--turnaround", 60).status == 0


def test_the_example_is_copied_only_to_a_new_folder(timetable, tmp_path):
    assert timetable("example", "--out", tmp_path).status == 0
    assert read_timetable(tmp_path) == read_timetable(SUBURBAN)
    assert timetable("example", "--out", tmp_path).status == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("move D9 --to 08:00", '"D9"'),
        ("move D2", "either --to or --by"),
        ("move D2 --to 8h", "is not a time of day"),
        ("order", "either --line or --station"),
        ("order --line AB --put D1", "--put and --before go together"),
        ("platforms --station c", 'Did you mean "C"?'),
        ("platforms --station B", 'the platforms of "B" are not known'),
        ("rakes --date tomorrow", "--date"),
        ("rakes --drop times", "no service has times"),
    ],
)
def test_bad_input_gets_a_remedy(timetable, built, line, message):
    command, *rest = line.split()

    answer = timetable(command, built, *rest)

    assert (answer.status, answer.said) == (2, "")
    assert message in answer.complained


def test_one_table_is_no_input(timetable, built):
    answer = timetable("check", built / "services.csv")

    assert (answer.status, "Give a whole timetable folder" in answer.complained) == (2, True)


def test_the_commands_load_no_planner_until_they_run():
    script = "import sys, railstitch.cli.timetable.commands; print(*sys.modules)"

    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout

    assert "railstitch.cli.timetable.commands" in loaded
    assert not {"railstitch.timetable", "railstitch.formats.gtfs", "ortools"} & set(loaded.split())
