"""Which subjects each user of NATS may use.

Permissions alone would not do. NATS does not check the reply subject of a request, so an area could
have JetStream deliver an answer into another area's log. Each area therefore has an account of its
own, a separate space of subjects, which is joined to the corridor's only where it must be.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from railstitch.runtime.addresses import area_subject, inbox_of, token
from railstitch.runtime.live.subjects import desk_subject, live_subject, nudge_subject
from railstitch.runtime.security.holder import Holder, Role
from railstitch.runtime.store import names

Json = dict[str, Any]

_CORRIDOR = "corridor"
"""The account that holds the streams, the orchestrators and the backup."""


def accounts(holders: Sequence[Holder]) -> Json:
    """People have no users: they call the services."""
    areas = [holder for holder in holders if holder.role is Role.AREA]
    leaders = [holder for holder in holders if holder.role is Role.ORCHESTRATOR]
    backups = [holder for holder in holders if holder.role is Role.BACKUP]
    corridor: Json = {
        "jetstream": "enabled",
        "users": [
            *(_orchestrator(holder, areas) for holder in leaders),
            *(_backup(holder, areas) for holder in backups),
        ],
    }
    found = {_CORRIDOR: corridor}
    for area in areas:
        name, asked = f"area-{token(area.area)}", _questions(area)
        said = [_nudge(area), _answers(area, leaders[0])]
        stored = names.area_permissions(area.corridor, area.area)
        # It publishes on its own subjects and inbox to find out whether it has a twin.
        found[name] = {"users": [_user(area, [*said, *stored, *asked, _inbox(area)], asked)]}
        _share(found, _CORRIDOR, name, "stream", asked)
        _share(found, _CORRIDOR, name, "service", stored)
        _share(found, name, _CORRIDOR, "stream", said)
    return found


def _share(found: Json, giver: str, taker: str, kind: str, subjects: Iterable[str]) -> None:
    for subject in subjects:
        source = {"account": giver, "subject": subject}
        found[giver].setdefault("exports", []).append({kind: subject, "accounts": [taker]})
        found[taker].setdefault("imports", []).append({kind: source})


def _orchestrator(holder: Holder, areas: Sequence[Holder]) -> Json:
    stored = names.orchestrator_permissions(holder.corridor, [each.area for each in areas])
    asked = [subject for area in areas for subject in _questions(area)]
    return _user(holder, [*asked, *stored], map(_nudge, areas))


def _backup(holder: Holder, areas: Sequence[Holder]) -> Json:
    stored = names.restore_permissions(holder.corridor, [each.area for each in areas])
    return _user(holder, stored, ())


def _user(holder: Holder, publish: Iterable[str], subscribe: Iterable[str]) -> Json:
    permissions = {
        "publish": {"allow": list(publish)},
        "subscribe": {"allow": [*subscribe, _inbox(holder)]},
    }
    return {"user": holder.urn, "permissions": permissions}


def _questions(area: Holder) -> list[str]:
    return [
        subject(area.corridor, area.area) for subject in (area_subject, live_subject, desk_subject)
    ]


def _nudge(area: Holder) -> str:
    return nudge_subject(area.corridor, area.area)


def _answers(area: Holder, orchestrator: Holder) -> str:
    """`requester` puts the area's name in each reply subject."""
    return f"{inbox_of(orchestrator)}.*.{token(area.area)}.*"


def _inbox(holder: Holder) -> str:
    return f"{inbox_of(holder)}.>"
