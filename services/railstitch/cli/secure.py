"""`railstitch secure`: a corridor's certificates and its NATS configuration."""

from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from railstitch.cli import flags
from railstitch.cli.status import errors_in_words, writing_to

if TYPE_CHECKING:
    from railstitch.runtime.security.securing import Secured

_MOST_DAYS = 3650


def _many(flag: str, metavar: str, words: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=f"{words} May be repeated.")


def _port(words: str) -> Any:
    return typer.Option(metavar="PORT", min=1, max=65535, help=words)


Many = list[str] | None


def secure(
    folder: Annotated[Path, typer.Argument(metavar="CORRIDOR", help="A corridor folder.")],
    out: flags.Out,
    hosts: Annotated[
        Many, _many("--host", "WHO=HOST", "A name or address that a service is reached by.")
    ] = None,
    desks: Annotated[Many, _many("--desk", "AREA=NAME", "A dispatcher of one area.")] = None,
    chiefs: Annotated[Many, _many("--chief", "NAME", "A chief dispatcher.")] = None,
    viewers: Annotated[Many, _many("--viewer", "NAME", "Somebody who only reads.")] = None,
    renew: Annotated[Many, _many("--renew", "WHO", 'Sign again; "all" for everybody.')] = None,
    withdraw: Annotated[
        Many, _many("--withdraw", "WHO", "Refuse this key from now on. A service gets a new one.")
    ] = None,
    reset_passwords: Annotated[
        Many, _many("--reset-password", "NAME", "Give this person a new password for the console.")
    ] = None,
    days: Annotated[
        int, typer.Option(metavar="N", min=1, max=_MOST_DAYS, help="How long what it signs lasts.")
    ] = 365,
    corridor: Annotated[
        str | None, typer.Option(metavar="NAME", help='Its name on NATS. At first "main".')
    ] = None,
    nats_nodes: Annotated[
        int | None, typer.Option(metavar="1|3", help="One NATS server, as at first, or a cluster.")
    ] = None,
    nats_port: Annotated[int | None, _port("NATS's port for services. At first 4222.")] = None,
    route_port: Annotated[int | None, _port("Its port within a cluster. At first 6222.")] = None,
    json: flags.Json = False,
) -> None:
    """Make a corridor's certificates and NATS configuration, or add to those in DIR.

    WHO is an area, a person, orchestrator, standby, console, backup, nats, or nats-1 to nats-3.
    """
    from railstitch.cli.screen import print_json, say
    from railstitch.formats.corridor import read_chart
    from railstitch.runtime.security import securing
    from railstitch.runtime.security.wishes import Wishes

    with errors_in_words():
        wishes = Wishes(
            corridor=corridor,
            nats_nodes=nats_nodes,
            nats_port=nats_port,
            route_port=route_port,
            hosts=list(flags.pairs(hosts or (), "--host", "T1=t1.example.org")),
            desks=list(flags.pairs(desks or (), "--desk", "T1=t1-day")),
            chiefs=chiefs or (),
            viewers=viewers or (),
            renew=renew or (),
            withdraw=withdraw or (),
            reset_passwords=reset_passwords or (),
            days=days,
        )
        areas = list(read_chart(folder).areas)
        with writing_to(out):
            secured = securing.secure(areas, out, wishes)
    steps = [*_next_steps(secured, out), *_new_passwords(secured)]
    if json:
        print_json({"holders": list(_holders(secured, out)), "next_steps": steps})
    else:
        say(*_listing(list(_holders(secured, out))), "", *steps)


def _holders(secured: "Secured", out: Path) -> Iterator[dict[str, Any]]:
    from railstitch.runtime.security.identity import CERTIFICATE, KEY

    for member in secured.roster.members:
        changed, expires = secured.changed[member.folder], member.credentials.expires
        if KEY in changed:
            state = "new"
        elif expires <= datetime.now(UTC):
            state = "EXPIRED"
        else:
            state = "signed" if CERTIFICATE in changed else "updated" if changed else "kept"
        yield {
            "folder": member.folder,
            "role": member.role,
            "state": state,
            "until": f"{expires:%Y-%m-%d}",
            "hosts": list(member.hosts),
            "has_key": (out / member.folder / KEY).exists(),
        }


def _listing(holders: list[dict[str, Any]]) -> Iterator[str]:
    width = max(len(each["folder"]) for each in holders)
    for each in holders:
        notes = [*each["hosts"], *(() if each["has_key"] else ("(no key here)",))]
        line = f"{each['folder']:{width}}  {each['role']:12}  {each['state']:7}"
        yield f"{line}  until {each['until']}  {' '.join(notes)}".rstrip()


def _new_passwords(secured: "Secured") -> Iterator[str]:
    from railstitch.runtime.security.logins import PASSWORD

    if folders := [folder for folder, files in secured.changed.items() if PASSWORD in files]:
        yield f"New passwords for the console are in {PASSWORD} of: {', '.join(folders)}."


def _next_steps(secured: "Secured", out: Path) -> Iterator[str]:
    from railstitch.runtime.security.holder import SERVERS
    from railstitch.runtime.security.identity import CERTIFICATE
    from railstitch.runtime.security.nats_config import CONFIG, urls

    roster, changed = secured.roster, secured.changed
    if secured.is_new:
        yield f"Give each holder its own folder of {out}, and nobody the folder authority."
        yield f"Start NATS in its folder: nats-server -c {CONFIG}"
        yield f"Start each service with --identity FOLDER --nats {urls(roster)}"
        return
    if secured.withdrawn:
        yield f"Withdrawn: {', '.join(secured.withdrawn)}."
        yield "A service refuses these keys as soon as its folder has the new withdrawn.json."
    if not any(changed.values()):
        yield "Nothing has changed."
        return
    yield 'Copy each folder that is not "kept" to its holder.'
    if stale := [m.folder for m in roster.having(*SERVERS) if CERTIFICATE in changed[m.folder]]:
        yield f"Start again: {', '.join(stale)}."
    if any(CONFIG in files for files in changed.values()):
        yield "Start NATS again, a cluster's servers one at a time."
