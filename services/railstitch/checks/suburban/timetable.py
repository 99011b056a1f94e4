"""Can this timetable be run? Every rule, from the network and the timings alone."""

from railstitch.checks.suburban.continuity import check_continuity, follows_its_stations
from railstitch.checks.suburban.fixed_links import check_fixed_links
from railstitch.checks.suburban.headways import check_headways
from railstitch.checks.suburban.platforms import check_platforms
from railstitch.checks.verdict import Fault, FaultKind, Verdict, in_time_order
from railstitch.model.suburban.services import Service, Timetable


def check_timetable(timetable: Timetable) -> Verdict:
    """Services with no timings are notices. The cost is the seconds off the wanted starts."""
    network, services = timetable.network, timetable.services.values()
    placed = [service for service in services if service.timings]
    faults = [fault for service in placed for fault in check_continuity(network, service)]
    sound = [service for service in placed if follows_its_stations(network, service)]
    faults += check_headways(network, sound)
    faults += check_fixed_links(network, sound)
    faults += check_platforms(timetable)
    return Verdict(
        faults=in_time_order(faults),
        notices=tuple(_unplaced(service) for service in services if not service.timings),
        cost=sum(abs(service.timings[0].depart - service.wanted) for service in placed),
    )


def _unplaced(service: Service) -> Fault:
    text = f"{service.id} has no times yet."
    return Fault(kind=FaultKind.MALFORMED, text=text, trains=(service.id,), time=service.wanted)
