"""Which train has which track of a terminal, station or loop."""

from railstitch.console.displib_sites import displib_sites
from railstitch.console.sites import corridor_sites
from railstitch.model.displib import Displib
from railstitch.practice.corridor import todays_practice
from railstitch.synthetic.scenarios import scenario
from tests.console.test_rules_drawn import turn
from tests.console.test_view import events, over
from tests.railways import clock, corridor_of, plan_of


def uses_at(site):
    return {track["id"]: track["uses"] for track in site["tracks"]}


def test_a_train_has_a_track_from_its_head_coming_in_until_its_tail_is_out(meet):
    railway, outcome = meet()

    loop, terminal, _ = corridor_sites(railway, outcome.plan)

    standing = clock("10:26"), clock("10:31")
    assert (list(uses_at(loop)), terminal["terminal"]) == (["main", "loop"], True)
    assert uses_at(terminal)["t2"] == [
        ("C7", clock("10:24"), clock("10:32"), [("stand", *standing), ("hold", *standing)])
    ]


def test_a_platform_is_never_free_while_a_rake_turns():
    railway = corridor_of(turn())

    (station,) = corridor_sites(railway, todays_practice(railway).plan)

    came, went = uses_at(station)["p1"]
    assert list(uses_at(station)) == ["p1", "p2"]
    assert came.end == went.start == clock("10:05")
    assert went.parts == [("stand", clock("10:05"), clock("10:15"))]


def test_each_station_of_a_line_is_a_site_of_its_own():
    railway = scenario("line")

    sites = corridor_sites(railway, plan_of(railway))

    assert len({site["name"] for site in sites}) == len(sites) == 16
    assert all(len(site["tracks"]) > 1 for site in sites)


def test_displib_resources_that_are_alternatives_make_a_site():
    problem = Displib(trains=(over("west", "main loop", "east"),), objective=())

    (site,) = displib_sites(problem, events({0: 0, 1: 0, 3: 60, 4: 300, 5: 360}))

    waits = [("stand", 120, 300), ("hold", 120, 300)]
    assert uses_at(site) == {"main": [], "loop": [("0", 60, 300, waits)]}
