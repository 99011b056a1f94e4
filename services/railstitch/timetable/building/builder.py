"""Building a timetable: as many services as fit, as near their wanted times as can be."""

import threading

from railstitch.checks.suburban.platforms import check_platforms
from railstitch.checks.suburban.timetable import check_timetable
from railstitch.engine.exact.watch import Watch
from railstitch.model.collector import collector_paused
from railstitch.model.outcome import Status
from railstitch.model.suburban.building import Built, Clash
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.building.clashes import proven_clash, suspected_clash
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.results import (
    built,
    checked,
    timings_on,
    with_timings,
    without_rakes,
)
from railstitch.timetable.building.runs import runs_of
from railstitch.timetable.building.search import Search
from railstitch.timetable.building.ties import links_of

_SHARE_FOR_THE_CHECK = 0.05


def build(
    timetable: Timetable,
    *,
    time_limit: float = 30.0,
    seed: int = 0,
    stop: threading.Event | None = None,
) -> Built:
    """Timings that services come with are where it starts from. The result is checked."""
    watch = Watch(time_limit * (1 - _SHARE_FOR_THE_CHECK), stop)
    if _is_finished(timetable):
        return built(Status.OPTIMAL, checked(timetable), timetable, (), watch.seconds())
    runs = runs_of(without_rakes(timetable))
    search = Search(Day(runs, links_of(timetable.network, runs)), watch, seed, stop)
    search.run()
    with collector_paused():
        result = checked(with_timings(timetable, timings_on(search.sheet, timetable)))
    clashes = [_clash(search, name) for name in search.sheet.unplaced()]
    return built(_status(search), result, timetable, clashes, watch.seconds())


def _is_finished(timetable: Timetable) -> bool:
    services = timetable.services.values()
    return (
        all(each.timings and each.timings[0].depart == each.wanted for each in services)
        and check_timetable(timetable).ok
        and not check_platforms(timetable, complete=True)
    )


def _status(search: Search) -> Status:
    if not search.sheet.unplaced():
        return Status.OPTIMAL if search.is_best else Status.FEASIBLE
    return Status.INFEASIBLE if search.proofs or search.is_best else Status.UNKNOWN


def _clash(search: Search, name: str) -> Clash:
    if proof := search.proof_against(name):
        return proven_clash(search.sheet.day, proof)
    return suspected_clash(search.sheet, name)
