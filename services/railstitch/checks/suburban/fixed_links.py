"""Can the rake of one service be ready for the next that is fixed for it?"""

from collections.abc import Iterator, Mapping, Sequence

from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.empty_runs import empty_run_times
from railstitch.model.suburban.network import Network
from railstitch.model.suburban.services import Service


def check_fixed_links(network: Network, placed: Sequence[Service]) -> Iterator[Fault]:
    by_id = {service.id: service for service in placed}
    links = [(each, by_id[each.next_service]) for each in placed if each.next_service in by_id]
    empty_runs = empty_run_times(network) if links else {}
    for before, after in links:
        for cause in _causes(network, empty_runs, before, after):
            yield Fault(
                kind=FaultKind.FORMATION,
                text=f"{before.id} has a fixed link to {after.id}, but {cause}.",
                trains=(before.id, after.id),
                places=(before.timings[-1].station,),
                time=before.timings[-1].arrive,
            )


def _causes(
    network: Network, empty_runs: Mapping[tuple[str, str], int], before: Service, after: Service
) -> Iterator[str]:
    types = [each.rake_type or network.patterns[each.pattern].rake_type for each in (before, after)]
    if types[0] != types[1]:
        yield f'they are for rakes of types "{types[0]}" and "{types[1]}"'
    end, start = before.timings[-1], after.timings[0]
    ready = end.arrive + network.stations[end.station].turnaround
    if end.station != start.station:
        if (end.station, start.station) not in empty_runs:
            yield f"there is no way from {end.station} to {start.station}"
            return
        ready += empty_runs[end.station, start.station] + network.stations[start.station].turnaround
    if start.depart < ready:
        yield (
            f"{after.id} leaves {start.station} at {clock_text(start.depart)}, "
            f"{duration(ready - start.depart)} before the rake can be ready there"
        )
