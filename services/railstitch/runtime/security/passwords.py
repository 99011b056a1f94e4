"""The console's passwords. They are made up here, and only their scrypt hashes are kept."""

import hashlib
import hmac
import secrets

import msgspec

_LETTERS = "abcdefghijkmnpqrstuvwxyz23456789"
"""Without those that look alike. Twenty of them are 100 bits."""
_GROUPS, _GROUP_LENGTH = 5, 4
_SALT_BYTES = 16
_SCRYPT = {"n": 2**11, "r": 8, "p": 1, "dklen": 32}
"""Part of the stored formats. A light cost will do, as nobody chooses their own password."""


class Hashed(msgspec.Struct, frozen=True):
    salt: bytes
    scrypt: bytes

    def matches(self, password: str) -> bool:
        return hmac.compare_digest(_scrypt(password, self.salt), self.scrypt)


NO_PASSWORD = Hashed(bytes(_SALT_BYTES), b"")
"""Nothing matches it, and finding that out takes as long as with any other."""


def new_password() -> tuple[str, Hashed]:
    password = "-".join(
        "".join(secrets.choice(_LETTERS) for _ in range(_GROUP_LENGTH)) for _ in range(_GROUPS)
    )
    salt = secrets.token_bytes(_SALT_BYTES)
    return password, Hashed(salt, _scrypt(password, salt))


def _scrypt(password: str, salt: bytes) -> bytes:
    return hashlib.scrypt(password.encode(errors="replace"), salt=salt, **_SCRYPT)
