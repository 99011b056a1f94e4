"""What an operator asks of an authority, and what that does to its roster."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from railstitch.formats.mistakes import listed, quoted, refusal, suggestion
from railstitch.runtime.addresses import ip_of
from railstitch.runtime.security.holder import PEOPLE, SERVERS, Role
from railstitch.runtime.security.roster import Member, Roster

EVERYBODY = "all"

_NAME = re.compile(r"\w([\w .@'-]{0,62}\w)?")
_LABEL = r"[a-z0-9_]([a-z0-9_-]{0,61}[a-z0-9_])?"
_HOST = re.compile(rf"(?=.{{1,253}}$)({_LABEL}\.)*(?![0-9]+$){_LABEL}")
_NODES = {1: ("nats",), 3: ("nats-1", "nats-2", "nats-3")}


@dataclass(frozen=True, kw_only=True)
class Wishes:
    """What is left out stays as it was."""

    corridor: str | None = None
    nats_nodes: int | None = None
    nats_port: int | None = None
    route_port: int | None = None
    hosts: Sequence[tuple[str, str]] = ()
    """Who, and a name or an address that it is reached by."""
    desks: Sequence[tuple[str, str]] = ()
    """An area, and a person's name."""
    chiefs: Sequence[str] = ()
    viewers: Sequence[str] = ()
    renew: Sequence[str] = ()
    withdraw: Sequence[str] = ()
    reset_passwords: Sequence[str] = ()
    days: float = 365


def grant(wishes: Wishes, roster: Roster, areas: Sequence[str]) -> set[str]:
    """Changes the roster, and gives the folders whose certificates must be signed again."""
    if wishes.corridor not in (None, roster.corridor):
        cause = f"this authority is corridor {quoted(roster.corridor)}'s. Choose another --out."
        raise refusal("--corridor", cause)
    roster.nats_port = wishes.nats_port or roster.nats_port
    roster.route_port = wishes.route_port or roster.route_port
    people = [*_people(wishes, areas)]
    people += _unnamed(people, roster, areas)
    nodes = _nodes(wishes, roster)
    hosts = {member.folder: member.hosts for member in roster.members}
    named = (who for who in wishes.withdraw if not _has_left(who, roster))
    leaving = [_find(who, roster, "--withdraw") for who in named]
    leaving += (node for node in roster.having(Role.NATS) if node.name not in nodes)
    for member in leaving:
        roster.withdrawn[member.credentials.holder.key] = member.folder
    roster.members = [member for member in roster.members if member not in leaving]
    for member in (*_services(areas, nodes), *people):
        member.hosts = hosts.get(member.folder, [])
        _add(member, roster)
    _forget_passwords(wishes.reset_passwords, roster)
    return _add_hosts(wishes.hosts, roster) | _renewed(wishes.renew, roster)


def _has_left(who: str, roster: Roster) -> bool:
    """Then withdrawing them again only finishes a run that was cut short."""

    def names(folders: Iterable[str]) -> set[str]:
        return {name for each in folders for name in (each, each.rpartition("/")[2])}

    present = names(each.folder for each in roster.members) | {each.name for each in roster.members}
    return who.rstrip("/") in names(roster.withdrawn.values()) - present


def _nodes(wishes: Wishes, roster: Roster) -> Sequence[str]:
    present = len(roster.having(Role.NATS)) or 1
    count = present if wishes.nats_nodes is None else wishes.nats_nodes
    if count not in _NODES:
        raise refusal("--nats-nodes", "give 1 for one server, or 3 for a cluster.")
    return _NODES[count]


def _services(areas: Iterable[str], nodes: Iterable[str]) -> Iterable[Member]:
    yield from (Member(role=Role.AREA, name=area, area=area) for area in areas)
    yield from (Member(role=Role.ORCHESTRATOR, name=name) for name in ("orchestrator", "standby"))
    yield Member(role=Role.CONSOLE, name="console")
    yield Member(role=Role.BACKUP, name="backup")
    yield from (Member(role=Role.NATS, name=name) for name in nodes)


def _people(wishes: Wishes, areas: Sequence[str]) -> Iterable[Member]:
    for area, name in wishes.desks:
        if area not in areas:
            cause = f"the corridor has no area {quoted(area)}.{suggestion(area, areas)}"
            raise refusal("--desk", cause)
        yield _person(Role.DESK, name, area)
    yield from (_person(Role.CHIEF, name) for name in wishes.chiefs)
    yield from (_person(Role.VIEWER, name) for name in wishes.viewers)


def _person(role: Role, name: str, area: str = "") -> Member:
    if not _NAME.fullmatch(name):
        raise refusal(
            f"--{role}",
            f"{quoted(name)} is not safe as a folder's name. Use up to 64 letters and digits, "
            "with spaces and . - _ @ ' only between them.",
        )
    return Member(role=role, name=name, area=area)


def _unnamed(named: Sequence[Member], roster: Roster, areas: Iterable[str]) -> list[Member]:
    """A desk for each new area, and at first a chief and a viewer, where nobody is named."""
    known = {member.area for member in roster.having(Role.AREA)}
    posts = [(Role.DESK, area) for area in areas if area not in known]
    if not roster.members:
        posts += [(Role.CHIEF, ""), (Role.VIEWER, "")]
    filled = {(person.role, person.area) for person in (*named, *roster.members)}
    return [
        Member(role=role, name=f"{role}-{area}" if area else role.value, area=area)
        for role, area in posts
        if (role, area) not in filled
    ]


def _add(member: Member, roster: Roster) -> None:
    # Some file systems do not tell upper case from lower.
    same = [each for each in roster.members if each.folder.casefold() == member.folder.casefold()]
    if not same:
        roster.members.append(member)
    elif (same[0].role, same[0].area, same[0].name) != (member.role, member.area, member.name):
        post = f"{same[0].role} of {same[0].area}" if same[0].area else same[0].role
        cause = (
            f"{quoted(same[0].name)} is there already, as {post}. Choose another name, or add "
            f"--withdraw {quoted(same[0].folder)}."
        )
        raise refusal(f"--{member.role}" if member.role in PEOPLE else member.folder, cause)


def _add_hosts(hosts: Iterable[tuple[str, str]], roster: Roster) -> set[str]:
    """A server with a new key takes them before its old ones, as a NATS node goes by its first."""
    changed: Counter[str] = Counter()
    for who, given in hosts:
        member, host = _find(who, roster, "--host"), _host(given)
        if member.role not in SERVERS:
            raise refusal("--host", f"{member.folder} is not a server, and needs no host name.")
        if host not in member.hosts:
            place = len(member.hosts) if member.certificate else changed[member.folder]
            member.hosts.insert(place, host)
            changed[member.folder] += 1
    return set(changed)


def _host(given: str) -> str:
    ip, name = ip_of(given), given.lower()
    if ip is not None and not ip.is_unspecified and "%" not in given:
        return str(ip)
    if not _HOST.fullmatch(name):
        cause = f"{quoted(given)} is not a host's name or address. Write it without a port."
        raise refusal("--host", cause)
    return name


def _forget_passwords(named: Iterable[str], roster: Roster) -> None:
    for who in named:
        member = _find(who, roster, "--reset-password", roster.having(*PEOPLE))
        if member.role not in PEOPLE:
            raise refusal("--reset-password", f"{member.folder} is not a person, and has none.")
        member.password = None


def _renewed(named: Sequence[str], roster: Roster) -> set[str]:
    if EVERYBODY in named:
        return {member.folder for member in roster.members}
    return {_find(who, roster, "--renew").folder for who in named}


def _find(who: str, roster: Roster, flag: str, likeliest: Iterable[Member] = ()) -> Member:
    found = [member for member in likeliest if member.name == who]
    found = found or [member for member in roster.members if member.folder == who.rstrip("/")]
    found = found or [member for member in roster.members if member.name == who]
    if len(found) > 1:
        folders = listed((member.folder for member in found), "or")
        raise refusal(flag, f"{quoted(who)} may be {folders}. Say which.")
    if not found:
        names = (member.name for member in roster.members)
        raise refusal(flag, f"there is no identity {quoted(who)}.{suggestion(who, names)}")
    return found[0]
