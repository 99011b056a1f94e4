from dataclasses import replace
from datetime import date

import gtfs_guru
import partridge
import pytest

from railstitch.formats.gtfs.reading import read_feed
from railstitch.formats.gtfs.writing import why_no_feed, write_feed
from railstitch.formats.suburban.folder import read_timetable, write_timetable
from railstitch.model.suburban.publication import Publication
from railstitch.model.suburban.rakes import LinkRules
from railstitch.timetable.rakes.linking import link_rakes
from tests.gtfs.feeds import FILES, WEDNESDAY, at, feed

pytestmark = pytest.mark.filterwarnings("ignore:::partridge")

REAL_DAYS = {"hyderabad": date(2026, 2, 4), "caltrain": date(2026, 4, 15)}


@pytest.fixture(scope="module")
def real(shared):
    folder = shared / "data" / "gtfs"
    return {name: read_feed(folder / f"{name}.zip", day) for name, day in REAL_DAYS.items()}


@pytest.fixture
def river(tmp_path):
    return read_feed(feed(tmp_path / "feed"), WEDNESDAY).timetable


def read_back(timetable, folder):
    write_feed(timetable, folder / "out.zip")
    return read_feed(folder / "out.zip").timetable


def with_service(timetable, id, **changes):
    changed = replace(timetable.services[id], **changes)
    return replace(timetable, services={**timetable.services, changed.id: changed})


def as_another_library_reads(path, day):
    """Each stop time of the day, with all that passengers are told of it."""
    services = partridge.read_service_ids_by_date(str(path))[day]
    read = partridge.load_feed(str(path), {"trips.txt": {"service_id": services}})
    rows = read.stop_times.merge(read.trips, on="trip_id").merge(read.stops, on="stop_id")
    rows = rows.merge(read.routes, on="route_id").merge(read.agency, on="agency_id")
    columns = (
        "trip_id arrival_time departure_time stop_id stop_name stop_lat stop_lon parent_station "
        "platform_code block_id trip_headsign direction_id route_id route_short_name "
        "route_long_name route_type route_color agency_name agency_url agency_timezone"
    )
    in_order = rows.sort_values(["trip_id", "stop_sequence"])[columns.split()]
    return in_order.astype(object).fillna("").to_numpy().tolist()


@pytest.mark.parametrize(
    ("name", "services", "turnaround", "rakes"),
    [
        ("hyderabad", 1062, 120, 66),
        ("hyderabad", 1062, 600, 79),
        ("caltrain", 112, 120, 16),
        ("caltrain", 112, 600, 18),
    ],
)
def test_real_feeds_need_the_known_fleets(real, name, services, turnaround, rakes):
    timetable, notices = real[name]

    linking = link_rakes(timetable, LinkRules(turnaround=turnaround, empty_moves=False))

    assert (len(timetable.services), linking.fleet, notices) == (services, rakes, ())


@pytest.mark.parametrize("name", REAL_DAYS)
def test_a_real_feed_reads_back_the_same_here_and_in_another_library(real, shared, name, tmp_path):
    timetable, day = real[name].timetable, REAL_DAYS[name]

    assert read_back(timetable, tmp_path) == timetable

    original = as_another_library_reads(shared / "data" / "gtfs" / f"{name}.zip", day)
    assert as_another_library_reads(tmp_path / "out.zip", day) == original
    assert len({row[0] for row in original}) == len(timetable.services)


def test_an_outside_validator_finds_no_error_in_a_linked_feed(real, tmp_path):
    rules = LinkRules(turnaround=120, empty_moves=False)
    linking = link_rakes(real["caltrain"].timetable, rules)

    assert write_feed(linking.timetable, tmp_path / "out.zip") == []

    verdict = gtfs_guru.validate(str(tmp_path / "out.zip"), date="2026-04-15")
    assert [error.code for error in verdict.errors()] == []
    assert len({s.rake for s in read_feed(tmp_path / "out.zip").timetable.services.values()}) == 16


def test_a_timetable_folder_keeps_all_that_a_feed_said(tmp_path):
    odd = {name: text.replace("T1", "=T|1") for name, text in FILES.items()}
    timetable = read_feed(feed(tmp_path / "feed", **odd), WEDNESDAY).timetable

    write_timetable(timetable, tmp_path / "folder")

    assert read_timetable(tmp_path / "folder") == timetable
    assert read_back(timetable, tmp_path) == timetable
    assert as_another_library_reads(tmp_path / "out.zip", WEDNESDAY)[0][0] == "=T|1"


def test_a_new_platform_is_written_as_its_stop(river, tmp_path):
    first, *rest = river.services["T1"].timings
    moved = with_service(river, "T1", timings=(replace(first, platform="2"), *rest))

    trip = read_back(moved, tmp_path).network.publication.trips["T1"]

    assert [halt.point for halt in trip.halts] == ["A2", "B", "C"]


def test_a_lone_stop_that_is_given_platforms_becomes_a_station(river, tmp_path):
    stations = dict(river.network.stations)
    stations["C"] = replace(stations["C"], platforms=("north", "south"))
    timetable = replace(river, network=replace(river.network, stations=stations))
    *rest, last = river.services["T1"].timings

    placed = with_service(timetable, "T1", timings=(*rest, replace(last, platform="north")))

    points = read_back(placed, tmp_path).network.publication.points
    assert {(p.station, p.platform) for p in points.values() if p.name == "Cedar"} == {
        ("C", "north"),
        ("C", None),
    }


def test_an_added_service_is_announced_like_its_pattern(river, tmp_path):
    extra = replace(river.services["T1"], id="T9", rake=None)

    back = read_back(replace(river, services={**river.services, "T9": extra}), tmp_path)

    added = back.network.publication.trips["T9"]
    assert (added.route, added.headsign, added.short_name) == ("L", "Cedar", "")


def test_the_trips_of_a_new_block_never_overlap(river, tmp_path):
    # T2 is shown at A until 08:28:30, and T1 from a minute before it leaves.
    later = [
        replace(t, arrive=t.arrive + 1740, depart=t.depart + 1740)
        for t in river.services["T1"].timings
    ]
    linked = with_service(with_service(river, "T2", rake="R1"), "T1", rake="R1")

    timetable = read_back(with_service(linked, "T1", timings=tuple(later)), tmp_path)

    assert timetable.services["T1"].wanted == at("8:29")
    assert timetable.network.publication.trips["T1"].boarding == 30


def test_a_timetable_that_came_from_no_feed_gets_routes_and_says_what_it_lacks(river, tmp_path):
    stations = {id: replace(each, position=None) for id, each in river.network.stations.items()}
    network = replace(river.network, stations=stations, publication=Publication())

    gaps = write_feed(replace(river, network=network), tmp_path / "out.zip")

    back = read_feed(tmp_path / "out.zip").timetable
    assert [s.timings for s in back.services.values()] == [
        s.timings for s in river.services.values()
    ]
    assert back.network.publication.trips["T2"].headsign == "Alder"
    assert ["position" in gaps[0], "url" in gaps[1]] == [True, True]


def test_a_feed_needs_a_date(river):
    assert why_no_feed(replace(river, day=None)) == "a feed needs a date. Give one with --date."
