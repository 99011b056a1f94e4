"""What a run shows on the screen."""

from railstitch.cli.lineups import show_lineups
from railstitch.cli.progress import showing_progress
from railstitch.model.outcome import Phase, Progress
from railstitch.model.plan import Crossing
from tests.railways import TIME_ZONE, clock


def crossing(train, time):
    return Crossing(train=train, boundary="B", track="1", time=time, from_area="T1", to_area="Y")


def test_a_line_up_is_in_time_order_and_in_railway_time(capsys):
    crossings = [crossing("C7", clock("00:20", day=1)), crossing("Z1", clock("23:50"))]

    show_lineups(crossings, {"B": "Alder"}, TIME_ZONE)

    assert [line.split()[:3] for line in capsys.readouterr().out.splitlines()[-2:]] == [
        ["2026-03-02", "23:50:00", "Z1"],
        ["2026-03-03", "00:20:00", "C7"],
    ]


def test_markup_and_control_codes_in_names_are_shown_as_text(capsys):
    show_lineups([crossing("[red]Z1[/]\x1b[2J", 0)], {"B": ":train: [/bold]\r"}, None)

    shown = capsys.readouterr().out
    assert r"[red]Z1[/]\x1b[2J" in shown
    assert r":train: [/bold]\r" in shown


def test_hundreds_of_crossings_are_abridged(capsys):
    show_lineups([crossing(f"Q{time}", time) for time in range(300)], {}, None)

    shown = capsys.readouterr().out
    assert shown.count("Q") == 8
    assert "292 more in lineups.csv" in shown


def test_a_pipe_gets_a_few_lines_of_a_thousand_reports(capsys):
    with showing_progress(time_limit=10) as report:
        for round in range(1, 1001):
            report(Progress(phase=Phase.IMPROVING, seconds=round / 100, round=round, cost=1250.5))

    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "  0.01 s  improving, round 1, 0 mismatches left, 0 cuts, cost 1,250.50"
    assert len(lines) == 4
