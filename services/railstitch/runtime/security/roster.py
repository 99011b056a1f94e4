"""What an authority remembers: whom it has certified, and how NATS is laid out."""

from pathlib import Path

import msgspec

from railstitch.formats.mistakes import refusal
from railstitch.runtime.security.holder import PEOPLE, Credentials, Role, credentials_in
from railstitch.runtime.security.passwords import Hashed

FORMAT = 2
"""Format 1 had no console and no passwords."""


class Member(msgspec.Struct, kw_only=True):
    role: Role
    name: str
    area: str = ""
    hosts: list[str] = []
    certificate: str = ""
    """Empty until it has a key."""
    password: Hashed | None = None
    """For the console."""

    @property
    def folder(self) -> str:
        if self.role in PEOPLE:
            return f"people/{self.name}"
        return f"areas/{self.name}" if self.role is Role.AREA else self.name

    @property
    def credentials(self) -> Credentials:
        return credentials_in(self.certificate.encode())


class Roster(msgspec.Struct, kw_only=True):
    format: int = FORMAT
    corridor: str
    authority: str
    nats_authority: str
    nats_port: int = 4222
    route_port: int = 6222
    members: list[Member] = []
    withdrawn: dict[str, str] = {}
    """The folder that each withdrawn key belonged to."""

    def having(self, *roles: Role) -> list[Member]:
        return [member for member in self.members if member.role in roles]

    def text(self) -> str:
        return msgspec.json.format(msgspec.json.encode(self)).decode() + "\n"


class _Versioned(msgspec.Struct):
    format: int


def read_roster(path: Path) -> Roster:
    try:
        data = path.read_bytes()
        if 1 <= (found := msgspec.json.decode(data, type=_Versioned).format) <= FORMAT:
            roster = msgspec.json.decode(data, type=Roster)
            roster.format = FORMAT
            for member in roster.members:
                credentials_in(member.certificate.encode())
            return roster
    except (msgspec.DecodeError, ValueError) as error:
        raise refusal(path, f"it is damaged: {error}. Bring back a copy of it.") from None
    raise refusal(path, f"this is format {found}, and this release reads {FORMAT}. Upgrade.")
