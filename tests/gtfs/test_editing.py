"""A feed whose timetable is edited before it is written again."""

from dataclasses import replace

from railstitch.formats.gtfs.reading import read_feed
from railstitch.formats.gtfs.writing import write_feed
from tests.gtfs.feeds import FILES, WEDNESDAY, feed


def river(tmp_path, **changes):
    return read_feed(feed(tmp_path / "feed", **changes), WEDNESDAY).timetable


def read_back(timetable, folder):
    write_feed(timetable, folder / "out.zip")
    return read_feed(folder / "out.zip").timetable


def with_service(timetable, service):
    return replace(timetable, services={**timetable.services, service.id: service})


def with_pattern(timetable, pattern):
    patterns = {**timetable.network.patterns, pattern.id: pattern}
    return replace(timetable, network=replace(timetable.network, patterns=patterns))


def test_a_halt_added_to_a_pattern_leaves_the_boarding_rules_of_its_other_halts(tmp_path):
    heading, *rows = FILES["stop_times"].splitlines()
    rows = [row + (",1" if row.startswith("X1,08:36") else ",0") for row in rows]
    timetable = river(tmp_path, stop_times="\n".join([heading + ",pickup_type", *rows, ""]))
    express = timetable.network.patterns[timetable.services["X1"].pattern]
    alder, birch, cedar = express.stops
    halting = replace(express, stops=(alder, replace(birch, halts=True), cedar))

    back = read_back(with_pattern(timetable, halting), tmp_path)

    assert [halt.pickup for halt in back.network.publication.trips["X1"].halts] == [0, 0, 1]


def test_a_new_railway_pattern_is_not_published_as_a_tram(tmp_path):
    routes = FILES["routes"] + "K,RR,K1,Tram,0,\n"
    timetable = river(tmp_path, routes=routes, trips=("L,WK,X1", "K,WK,X1"))
    local = timetable.services["T1"]
    timetable = with_pattern(timetable, replace(timetable.network.patterns[local.pattern], id="N"))
    timetable = with_service(timetable, replace(local, id="T9", pattern="N", rake=None))

    publication = read_back(timetable, tmp_path).network.publication

    assert publication.routes[publication.trips["T9"].route].mode == 2


def test_one_train_without_a_platform_does_not_silently_lose_the_others_theirs(tmp_path):
    timetable = river(tmp_path)
    express = timetable.services["X1"]
    first, *rest = express.timings
    unset = replace(express, timings=(replace(first, platform=None), *rest))

    notices = write_feed(with_service(timetable, unset), tmp_path / "out.zip")

    assert any('no platform at "A"' in notice for notice in notices)
