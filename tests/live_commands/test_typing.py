"""Times, amounts and changes as a dispatcher types them."""

import subprocess
import sys

import pytest

from railstitch.cli.live.phrases import any_change
from railstitch.cli.live.wording import show_table
from railstitch.formats.change_wording import change_text
from railstitch.formats.railway import Railway
from railstitch.formats.times import local_text, parse_time
from railstitch.model.errors import InputError
from railstitch.model.units import Units

ZONE = "America/Chicago"


def at(now, units=Units.IMPERIAL):
    return Railway(parse_time(now, ZONE), ZONE, units)


@pytest.mark.parametrize(
    ("now", "typed", "meant"),
    [
        ("2026-03-02T14:00", "10:20", "2026-03-02 10:20:00"),
        ("2026-03-02T23:50", "0:10", "2026-03-03 00:10:00"),
        ("2026-03-03T00:10", "11:50:30 PM", "2026-03-02 23:50:30"),
        ("2026-03-02T14:00", "02:00", "2026-03-03 02:00:00"),
        ("2026-03-02T23:00", "24:00", "2026-03-03 00:00:00"),
        ("2026-03-02T23:00", "05:30Z", "2026-03-02 23:30:00"),
        ("2026-03-02T14:00", "+1.5", "2026-03-02 14:01:30"),
        ("2026-03-02T14:00", "Now", "2026-03-02 14:00:00"),
        ("2026-03-02T14:00", "5 Mar 2026 9:00", "2026-03-05 09:00:00"),
        ("2026-11-01T00:00", "01:30-06:00", "2026-11-01 01:30:00-06:00"),
        ("2026-11-01T20:00", "01:30", "2026-11-02 01:30:00"),
    ],
)
def test_a_clock_time_is_the_nearest_such(now, typed, meant):
    assert local_text(at(now).time(typed, "TIME"), ZONE) == meant


@pytest.mark.parametrize(
    ("now", "typed", "words"),
    [
        ("2026-11-01T00:00", "01:30", "happens twice .* 2026-11-01T01:30:00-05:00 or"),
        ("2026-03-08T01:00", "02:30", "does not exist"),
        ("2026-03-02T14:00", "25:00", "not a time of day"),
        ("2026-03-02T14:00", "1430", "like 14:30"),
        ("2026-03-02T14:00", "3/4/2026 10:00", "ambiguous"),
        ("2026-03-02T14:00", "+1e99", "not from 0"),
    ],
)
def test_a_doubtful_time_is_refused(now, typed, words):
    with pytest.raises(InputError, match=f"^TIME: .*{words}"):
        at(now).time(typed, "TIME")


def test_amounts_are_in_the_area_s_units_unless_they_name_others():
    imperial, metric = (at("2026-03-02T14:00", each) for each in (Units.IMPERIAL, Units.METRIC))

    assert imperial.speed("25", "") == metric.speed("25mph", "") == pytest.approx(40.2336)
    assert imperial.speed("40 km/h", "") == metric.speed("40", "") == 40
    assert (imperial.length("1000", ""), metric.length("1000", "")) == (304_800, 1_000_000)
    with pytest.raises(InputError, match="mph or km/h"):
        metric.speed("20 knots", "SPEED")


@pytest.mark.parametrize(
    ("phrase", "area", "words"),
    [
        ("T1: close main 4:00", "T1", "close main from 14:00 until Tue 04:00"),
        ("T1: close main +90 --from 23:00", "T1", "close main from 23:00 until Tue 00:30"),
        (
            "'Far Yard:' slow 'a b' 25 15:00",
            "Far Yard",
            "slow a b to 25 mph from 14:00 until 15:00",
        ),
        ("T1: position Z1 loop 13:58", "T1", "Z1 entered loop at 13:58"),
        ("T1: lock-meet C7 Z1 --track loop", "T1", "keep C7 on loop while Z1 goes by"),
        ("pin Z1 B 2026-04-01T9:00 --track 2", "", "pin Z1 at B on 2 to 2026-04-01 09:00"),
    ],
)
def test_a_phrase_is_read_as_its_command_would_be(phrase, area, words):
    on = at("2026-03-02T14:00")

    found, change = any_change(phrase, ["T1", "Far Yard"], on)

    assert (found, change_text(change, on)) == (area, words)


def test_an_added_train_has_its_work():
    phrase = "T1: add X 15:00 --class c --from W --to E --length 1m --work 'fuel:15:a:1|b'"

    (work,) = any_change(phrase, ["T1"], at("2026-03-02T14:00"))[1].leg.work

    assert (work.kind, work.duration, work.tracks) == ("fuel", 900, {"a:1", "b"})


def test_users_text_stays_text_in_a_table(capsys):
    show_table(("train", "who"), [("[red]Z\x1b[2J", "Ann")])

    assert capsys.readouterr().out.splitlines()[1] == r"[red]Z\x1b[2J  Ann"


def test_help_loads_nothing_heavy():
    look = "import sys, railstitch.cli.app; print({'grpc', 'nats', 'numpy'} & set(sys.modules))"

    assert subprocess.check_output([sys.executable, "-c", look], text=True) == "set()\n"
