"""Does a service follow its pattern, and start inside its window?"""

from collections.abc import Iterator

from railstitch.checks.verdict import Fault, FaultKind
from railstitch.checks.wording import duration
from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.network import Network, Stop
from railstitch.model.suburban.services import Service, Timing


def follows_its_stations(network: Network, service: Service) -> bool:
    stops = network.patterns[service.pattern].stops
    return [timing.station for timing in service.timings] == [stop.station for stop in stops]


def check_continuity(network: Network, service: Service) -> Iterator[Fault]:
    stops, timings = network.patterns[service.pattern].stops, service.timings
    if not follows_its_stations(network, service):
        text = (
            f"has times at {', '.join(timing.station for timing in timings)}, but pattern "
            f"{service.pattern} runs through {', '.join(stop.station for stop in stops)}."
        )
        yield _fault(FaultKind.ROUTE, service, timings[0], text)
        return
    yield from _outside_window(service)
    for number, (stop, timing) in enumerate(zip(stops, timings, strict=True)):
        is_last = number == len(stops) - 1
        allowed = (0, 0) if number == 0 or is_last else (stop.least_dwell, stop.most_dwell)
        yield from _wrong_dwell(service, timing, *allowed)
        if not is_last:
            yield from _wrong_run_time(network, service, stop, timing, timings[number + 1])


def _outside_window(service: Service) -> Iterator[Fault]:
    start = service.timings[0]
    if not service.earliest <= start.depart <= service.latest:
        text = (
            f"starts at {clock_text(start.depart)}, outside its window of "
            f"{clock_text(service.earliest)} to {clock_text(service.latest)}."
        )
        yield _fault(FaultKind.TIMING, service, start, text)


def _wrong_dwell(service: Service, timing: Timing, least: int, most: int) -> Iterator[Fault]:
    dwell = timing.depart - timing.arrive
    if not least <= dwell <= most:
        limit = f"at least {duration(least)}" if dwell < least else f"at most {duration(most)}"
        text = (
            f"stands {duration(dwell)} at {timing.station} from {clock_text(timing.arrive)}, "
            f"and its pattern gives it {limit}."
        )
        yield _fault(FaultKind.DWELL, service, timing, text)


def _wrong_run_time(
    network: Network, service: Service, stop: Stop, here: Timing, there: Timing
) -> Iterator[Fault]:
    needed = network.lines[stop.line or ""].run_time if stop.run_time is None else stop.run_time
    if there.arrive - here.depart != needed:
        text = (
            f"leaves {here.station} at {clock_text(here.depart)} and reaches {there.station} in "
            f"{duration(there.arrive - here.depart)}, but the run takes {duration(needed)}."
        )
        yield _fault(FaultKind.TIMING, service, here, text)


def _fault(kind: FaultKind, service: Service, timing: Timing, text: str) -> Fault:
    return Fault(
        kind=kind,
        text=f"{service.id} {text}",
        trains=(service.id,),
        places=(timing.station,),
        time=timing.depart,
    )
