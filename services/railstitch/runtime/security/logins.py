"""Who may log in to the console: a file in the console's identity folder."""

from collections.abc import Iterable
from pathlib import Path

import msgspec

from railstitch.formats.mistakes import refusal
from railstitch.runtime.security.holder import credentials_in
from railstitch.runtime.security.passwords import Hashed

LOGINS = "logins.json"
PASSWORD = "password.txt"
"""In a person's folder."""

_FORMAT = 1
_REMEDY = "Run `railstitch secure` again, and copy the folder."


class Login(msgspec.Struct, frozen=True, kw_only=True):
    certificate: str
    """The person's own. The console shows it to a service to say for whom it calls."""
    password: Hashed


class _Listing(msgspec.Struct, kw_only=True):
    format: int
    people: list[Login]


def logins_text(logins: Iterable[Login]) -> str:
    listing = _Listing(format=_FORMAT, people=list(logins))
    return msgspec.json.format(msgspec.json.encode(listing)).decode() + "\n"


def read_logins(folder: Path) -> list[Login]:
    """Raises InputError."""
    path = folder / LOGINS
    try:
        listing = msgspec.json.decode(path.read_bytes(), type=_Listing)
        for login in listing.people:
            credentials_in(login.certificate.encode())
        if listing.format == _FORMAT:
            return listing.people
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror}. {_REMEDY}") from None
    except (msgspec.DecodeError, ValueError):
        pass
    raise refusal(path, f"it is damaged, or of a later release. {_REMEDY}")
