from datetime import date

import pytest

from railstitch.checks.suburban.timetable import check_timetable
from railstitch.formats.gtfs import trips
from railstitch.formats.gtfs.reading import read_feed
from railstitch.model.errors import InputError
from tests.gtfs.feeds import FILES, STOP_TIMES, WEDNESDAY, at, feed, zipped

DATES = "service_id,date,exception_type\n"
FREQUENCIES = "trip_id,start_time,end_time,headway_secs,exact_times\n"


@pytest.fixture
def read(tmp_path):
    return lambda day=WEDNESDAY, **changes: read_feed(feed(tmp_path / "feed", **changes), day)


def times(timetable, service):
    return [(t.station, t.arrive, t.depart) for t in timetable.services[service].timings]


def stops_of(timetable, service):
    return timetable.network.patterns[timetable.services[service].pattern].stops


def test_the_rail_trips_of_a_day_become_placed_services(read):
    timetable, notices = read()

    assert list(timetable.services) == ["T1", "T2", "X1"]
    assert times(timetable, "T1") == [
        ("A", at("8:00"), at("8:00")),
        ("B", at("8:02"), at("8:03")),
        ("C", at("8:09"), at("8:09")),
    ]
    assert [each.rake for each in timetable.services.values()] == ["K1", "K1", None]
    assert [each.platform for each in timetable.services["T2"].timings] == [None, None, "2"]
    assert timetable.network.stations["A"].platforms == ("1", "2")
    assert (timetable.day, timetable.network.time_zone, notices) == (WEDNESDAY, "Europe/Oslo", ())
    assert check_timetable(timetable).ok


@pytest.mark.parametrize("inside", ["", "river/"])
def test_a_zip_reads_as_its_folder_does(tmp_path, inside):
    folder = feed(tmp_path / "feed")

    archive = zipped(folder, tmp_path / "feed.zip", inside)

    assert read_feed(archive, WEDNESDAY) == read_feed(folder, WEDNESDAY)


def test_the_order_of_rows_and_unknown_columns_make_no_difference(read):
    header, *rows = FILES["stop_times"].splitlines()
    shuffled = "\r\n".join(["\ufeffmood," + header, *(f"fine,{row}" for row in reversed(rows))])

    assert read(stop_times=shuffled) == read()


def test_a_fast_train_runs_through_the_stations_that_it_skips(read):
    timetable, _ = read()

    # The stopping train takes 2 of its 8 running minutes to B, so X1 takes a quarter of its 6.
    assert times(timetable, "X1")[1] == ("B", at("8:31:30"), at("8:31:30"))
    assert [stop.halts for stop in stops_of(timetable, "X1")] == [True, False, True]
    assert sorted(timetable.network.lines) == ["A-B", "B-A", "B-C", "C-B"]


def test_a_fast_train_that_overtakes_between_stations_has_a_line_of_its_own(read):
    overtaking = "X1,08:03:00,08:03:00,A2,1\nX1,08:07:00,08:07:00,C,2"
    old = "X1,08:30:00,08:30:00,A1,1\nX1,08:36:00,08:36:00,C,2"

    timetable, _ = read(stop_times=(old, overtaking))

    assert [stop.line for stop in stops_of(timetable, "X1")] == ["A-C", None]
    assert check_timetable(timetable).ok


def test_stopping_trains_that_change_places_show_a_second_line(read):
    old = "X1,08:30:00,08:30:00,A1,1\nX1,08:36:00,08:36:00,C,2"

    timetable, _ = read(stop_times=(old, "X1,08:04:00,08:04:00,B,1\nX1,08:08:00,08:08:00,C,2"))

    assert stops_of(timetable, "X1")[0].line == "B-C~2"
    assert check_timetable(timetable).ok


def test_a_blank_time_is_estimated_from_the_distance(read):
    timetable, _ = read(stop_times=("T2,08:26:00,08:26:00,B", "T2,,,B"))

    # B is three quarters of the way.
    assert times(timetable, "T2")[1] == ("B", at("8:26"), at("8:26"))
    assert timetable.network.publication.trips["T2"].halts[1].is_estimate


def test_a_train_that_runs_past_midnight_is_one_run_of_its_service_day(read):
    late = STOP_TIMES + "T1,23:50:00,23:50:00,A1,1\nT1,24:20:00,24:20:00,C,2\n"

    timetable, notices = read(stop_times=late)

    assert times(timetable, "T1") == [("A", 85_800, 85_800), ("C", 87_600, 87_600)]
    assert notices == (
        'These trips are left out, as they do not serve two stations: "T2" and "X1".',
    )


def test_two_stations_with_one_name_stay_two(read):
    stations = read(stops=("Cedar", "Birch")).timetable.network.stations

    assert [(each.id, each.name) for each in stations.values()][1:] == [
        ("B", "Birch"),
        ("C", "Birch"),
    ]


def test_a_trip_with_frequencies_is_run_until_just_before_each_period_ends(read):
    periods = FREQUENCIES + "T1,10:00:00,10:30:00,900,1\nT1,09:00:00,09:20:00,600,0\n"

    timetable, notices = read(frequencies=periods)

    repeats = [id for id in timetable.services if id.startswith("T1")]
    assert repeats == ["T1@09:00:00", "T1@09:10:00", "T1@10:00:00", "T1@10:15:00"]
    assert times(timetable, "T1@10:15:00")[1] == ("B", at("10:17"), at("10:18"))
    assert timetable.services["T1@09:00:00"].rake is None
    assert "only a headway" in notices[0]


def test_frequencies_cannot_make_a_day_of_any_size(read, monkeypatch):
    monkeypatch.setattr(trips, "MOST_STOP_TIMES", 1000)

    with pytest.raises(InputError, match="more than 1,000 stops"):
        read(frequencies=FREQUENCIES + "T1,00:00:00,99:00:00,1,1\n")


@pytest.mark.parametrize("route_type", [0, 1, 12, 109, 401, 900])
def test_metros_trams_and_the_extended_rail_types_are_read(read, route_type):
    timetable, _ = read(routes=("Local,2", f"Local,{route_type}"))

    assert len(timetable.services) == 3


def test_a_tram_and_a_train_do_not_share_rakes(read):
    timetable, _ = read(routes=FILES["routes"] + "M,RR,5,Tram,0,\n", trips=("L,WK,X1", "M,WK,X1"))

    assert [each.rake_type for each in timetable.services.values()][1:] == ["RR rail", "RR tram"]


def test_calendar_dates_add_and_remove_days(read):
    dates = DATES + "WK,20260204,2\nWK,20260207,1\n"

    assert len(read(date(2026, 2, 7), calendar_dates=dates).timetable.services) == 3
    with pytest.raises(InputError) as refused:
        read(calendar_dates=dates)
    assert str(refused.value).endswith(
        "no rail service runs on 2026-02-04 (a Wednesday). The feed has some from 2026-01-05 to "
        "2026-12-31. Give another --date, such as 2026-02-03 (a Tuesday) or 2026-02-05 "
        "(a Thursday)."
    )


def test_a_date_is_needed_unless_the_feed_has_only_one(read, tmp_path):
    only = feed(tmp_path / "only", calendar=None, calendar_dates=DATES + "WK,20260204,1\n")

    assert read_feed(only).timetable.day == WEDNESDAY
    with pytest.raises(InputError, match="from 2026-01-05 to 2026-12-31"):
        read(None)


def test_two_stops_in_a_row_at_one_station_are_one(read):
    timetable, notices = read(stop_times=FILES["stop_times"] + "T1,7:50:00,7:55:00,A2,0\n")

    assert [each[0] for each in times(timetable, "T1")] == ["A", "B", "C"]
    assert timetable.services["T1"].wanted == at("8:00")
    assert '"T1"' in notices[0]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"stops": None}, 'a GTFS feed needs "stops.txt"'),
        ({"calendar": None}, "give the rail trips no date"),
        ({"routes": ("Local,2", "Local,714")}, "no route has the route_type of a railway"),
        ({"routes": ("L,RR", "L,R")}, 'routes.txt, row 2: route "L" is run by "R"'),
        ({"agency": ("Europe/Oslo", "Europe/Olso")}, 'Did you mean "Europe/Oslo"?'),
        ({"stops": ("0,A,2", "0,Z,2")}, 'stops.txt, row 4: parent_station "Z" is no stop'),
        ({"stops": ("10.0,1,,", "10.0,1,A1,")}, "leads to no station"),
        ({"stops": ("60.009", "nan")}, 'stops.txt, row 5: stop_lat "nan" is not a number'),
        ({"trips": ("WK,X1", "WK,T1")}, 'trips.txt, row 4: trip "T1" is already in row 2'),
        ({"calendar": ("20261231", "20261331")}, '"20261331" is not a date'),
        ({"stop_times": ("8:03:00,B", "8:03:00,D")}, 'row 3: trip "T1" stops at "D"'),
        ({"stop_times": ("8:03:00", "8:63:00")}, 'row 3: departure_time "8:63:00" is not a time'),
        ({"stop_times": ("8:09:00,8:09:00", "0:09:00,0:09:00")}, 'row 4: trip "T1" goes back'),
        ({"stop_times": ("8:09:00,8:09:00", ",")}, "no time at its first or last stop"),
        ({"stop_times": ("8:09:00,C,3", "8:09:00,C,2")}, "this stop_sequence in row 3 too"),
        ({"frequencies": FREQUENCIES + "T1,9:00:00,10:00:00,0,1\n"}, "must be more than 0"),
    ],
)
def test_a_mistake_is_named_with_its_place(read, changes, message):
    with pytest.raises(InputError) as refused:
        read(**changes)

    assert message in str(refused.value)


def test_a_folder_of_several_feeds_is_refused(tmp_path):
    feed(tmp_path / "north")
    feed(tmp_path / "south")

    with pytest.raises(InputError, match='several feeds, in "north" and "south"'):
        read_feed(tmp_path, WEDNESDAY)


@pytest.mark.parametrize(
    ("name", "cause"), [("Calendar_Dates.txt", "2026-02-04"), ("calendar_dates.csv", "Save it as")]
)
def test_a_feeds_optional_file_is_read_or_refused_under_a_near_name(tmp_path, name, cause):
    path = feed(tmp_path / "feed")
    (path / name).write_text("service_id,date,exception_type\nWK,20260204,2\n")

    with pytest.raises(InputError, match=cause):
        read_feed(path, WEDNESDAY)


def test_a_feeds_name_kept_as_text_is_the_name(tmp_path):
    path = feed(tmp_path / "feed", trips=("Cedar,101", 'Cedar,="007"'))

    trips = read_feed(path, WEDNESDAY).timetable.network.publication.trips

    assert trips["T1"].short_name == "007"
