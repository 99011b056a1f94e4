"""Fixed links. Their rake goes straight to where the next service begins, and waits there."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from railstitch.model.suburban.clock import clock_text
from railstitch.model.suburban.services import Timetable
from railstitch.timetable.rakes.waits import Wait
from railstitch.timetable.rakes.ways import Ways, Work


class FixedLinks(NamedTuple):
    waits: list[Wait]
    """One for each link that can be kept."""
    reasons: list[str]
    """Why the others cannot."""


def fixed_links(timetable: Timetable, placed: Mapping[str, Work], ways: Ways) -> FixedLinks:
    """A link to or from a service that is not placed binds nothing."""
    found = FixedLinks([], [])
    claimed: dict[str, str] = {}
    for name, before in placed.items():
        following = timetable.services[name].next_service
        if following is None or following not in placed:
            continue
        after, rival = placed[following], claimed.setdefault(following, name)
        cause = f"{rival} has one too" if rival != name else _obstacle(before, after, ways)
        if cause:
            found.reasons.append(
                f"The fixed link from {name} to {following} cannot be kept: {cause}."
            )
        else:
            ready = ways.ready(before, after.origin)
            found.waits.append(Wait(after.origin, before, after, ready, after.depart))
    return found


def joined(placed: Mapping[str, Work], links: FixedLinks) -> list[Work]:
    """Each chain of fixed links as one work."""
    following = {wait.before: wait.after for wait in links.waits}
    followers = set(following.values())
    works = []
    for first in placed.values():
        if first not in followers:
            chain = [first]
            while after := following.get(chain[-1]):
                chain.append(after)
            services, last = tuple(work.services[0] for work in chain), chain[-1]
            works.append(
                replace(
                    first,
                    services=services,
                    destination=last.destination,
                    arrive=last.arrive,
                    last_depart=last.depart,
                )
            )
    return works


def _obstacle(before: Work, after: Work, ways: Ways) -> str | None:
    if before.rake_type != after.rake_type:
        return f'they are for rakes of types "{before.rake_type}" and "{after.rake_type}"'
    if (before.destination, after.origin) not in ways.run_time:
        return f"no empty move leads from {before.destination} to {after.origin}"
    ready = ways.ready(before, after.origin)
    if ready > after.depart:
        return (
            f"the rake is ready at {after.origin} at {clock_text(ready)}, and is to leave at "
            f"{clock_text(after.depart)}"
        )
    return None
