"""What both aids need: names that exist, and the rake links as links to keep."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from railstitch.formats.mistakes import quoted, refusal, suggestion
from railstitch.model.errors import InputError
from railstitch.model.suburban.services import Service, Timetable

Item = TypeVar("Item")


def refused(cause: str) -> InputError:
    return refusal("the timetable", cause)


def named(known: Mapping[str, Item], kind: str, name: str) -> Item:
    if name not in known:
        raise refused(f"there is no {kind} {quoted(name)}.{suggestion(name, known)}")
    return known[name]


def with_service(timetable: Timetable, service: Service) -> Timetable:
    return replace(timetable, services={**timetable.services, service.id: service})


def with_rakes_fixed(timetable: Timetable) -> dict[str, Service]:
    """Each service's next on its rake is a fixed link, where neither has one already."""
    services = dict(timetable.services)
    followed = {service.next_service for service in services.values()}
    on_rakes = (each for each in services.values() if each.rake and each.timings)
    in_order = sorted(on_rakes, key=lambda each: (each.rake, each.timings[0].depart, each.id))
    for before, after in pairwise(in_order):
        if before.rake == after.rake and not before.next_service and after.id not in followed:
            services[before.id] = replace(before, next_service=after.id)
    return services
