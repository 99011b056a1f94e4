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
            *(_user(each, names.backup_permissions(each.corridor), ()) for each in backups),
        ],
        "exports": [],
        "imports": [],
    }
    found = {_CORRIDOR: corridor}
    for area in areas:
        name = f"area-{token(area.area)}"
        found[name] = _area_account(area, name, leaders[0], corridor)
    return found


def _area_account(area: Holder, name: str, orchestrator: Holder, corridor: Json) -> Json:
    """Adds the other end of each joint to the corridor's account."""
    asked, said = _questions(area), [_nudge(area), _answers(area, orchestrator)]
    stored = {each: _detour(each) for each in names.area_permissions(area.corridor, area.area)}
    corridor["exports"] += (_export("stream", subject, name) for subject in asked)
    corridor["exports"] += (_export("service", subject, name) for subject in stored)
    corridor["imports"] += (_import("stream", subject, name) for subject in said)
    # It publishes on its own subjects and inbox to find out whether it has a twin.
    published = [*said, *stored.values(), *asked, _inbox(area)]
    return {
        "users": [_user(area, published, asked)],
        "mappings": {subject: local for subject, local in stored.items() if subject != local},
        "exports": [_export("stream", subject, _CORRIDOR) for subject in said],
        "imports": [
            *(_import("stream", subject, _CORRIDOR) for subject in asked),
            *(_import("service", each, _CORRIDOR) | {"to": to} for each, to in stored.items()),
        ],
    }


def _detour(subject: str) -> str:
    """Under its own name, a call to JetStream would be answered for the area's account too."""
    return f"{_CORRIDOR}.{subject[1:]}" if subject.startswith("$JS.") else subject


def _export(kind: str, subject: str, taker: str) -> Json:
    return {kind: subject, "accounts": [taker]}


def _import(kind: str, subject: str, giver: str) -> Json:
    return {kind: {"account": giver, "subject": subject}}


def _orchestrator(holder: Holder, areas: Sequence[Holder]) -> Json:
    stored = names.orchestrator_permissions(holder.corridor, [each.area for each in areas])
    asked = [subject for area in areas for subject in _questions(area)]
    return _user(holder, [*asked, *stored], map(_nudge, areas))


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
