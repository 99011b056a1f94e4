"""An identity folder: a key, its certificate, and whom to trust."""

import json
import ssl
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from railstitch.formats.mistakes import refusal
from railstitch.runtime.security.holder import Holder, credentials_in

CERTIFICATE, KEY = "cert.pem", "key.pem"
AUTHORITY = "ca.pem"
"""Signs for services and people."""
NATS_AUTHORITY = "nats-ca.pem"
"""Signs for NATS servers only, so that nobody else can pose as one or join their cluster."""
WITHDRAWN = "withdrawn.json"

_WITHDRAWN_FORMAT = 1
_REMEDY = "Give one of the folders that `railstitch secure` makes, such as people/chief."


@dataclass(frozen=True, kw_only=True)
class Identity:
    folder: Path
    holder: Holder
    expires: datetime
    certificate: bytes = field(repr=False)
    key: bytes = field(repr=False)
    authority: bytes = field(repr=False)

    def nats_context(self) -> ssl.SSLContext:
        return _context(ssl.PROTOCOL_TLS_CLIENT, self.folder, NATS_AUTHORITY)

    def server_context(self) -> ssl.SSLContext:
        """It takes no client without a certificate."""
        return _context(ssl.PROTOCOL_TLS_SERVER, self.folder, AUTHORITY)

    def withdrawn(self) -> frozenset[str]:
        """The keys that the folder lists as withdrawn now. Raises InputError."""
        path = self.folder / WITHDRAWN
        try:
            listing = json.loads(_read(path))
            if listing["format"] == _WITHDRAWN_FORMAT and isinstance(listing["keys"], list):
                return frozenset(listing["keys"])
        except (json.JSONDecodeError, UnicodeError, LookupError, TypeError):
            pass
        raise refusal(path, "it is damaged, or of a later release. Run `railstitch secure` again.")


def withdrawn_text(keys: Iterable[str]) -> str:
    return json.dumps({"format": _WITHDRAWN_FORMAT, "keys": sorted(keys)}, indent=2) + "\n"


def load_identity(folder: Path | None) -> Identity | None:
    """Raises InputError unless the folder is fit for use today."""
    if folder is None:
        return None
    certificate = _read(folder / CERTIFICATE)
    try:
        credentials = credentials_in(certificate)
    except ValueError:
        cause = f"this is not a certificate of Railstitch's. {_REMEDY}"
        raise refusal(folder / CERTIFICATE, cause) from None
    if credentials.expires <= datetime.now(UTC):
        cause = f"it expired on {credentials.expires:%Y-%m-%d}. Use `railstitch secure --renew`."
        raise refusal(folder / CERTIFICATE, cause)
    identity = Identity(
        folder=folder,
        holder=credentials.holder,
        expires=credentials.expires,
        certificate=certificate,
        key=_read(folder / KEY),
        authority=_read(folder / AUTHORITY),
    )
    # gRPC gives no reason for a key or an authority that it cannot use.
    identity.server_context()
    return identity


def _context(protocol: int, folder: Path, authority: str) -> ssl.SSLContext:
    context = ssl.SSLContext(protocol)
    context.verify_mode = ssl.CERT_REQUIRED
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    try:
        context.load_verify_locations(folder / authority)
    except OSError:
        cause = "it is missing or damaged. Run `railstitch secure` again, and copy the folder."
        raise refusal(folder / authority, cause) from None
    try:
        context.load_cert_chain(folder / CERTIFICATE, folder / KEY, password="")
    except OSError:
        cause = f"this is not the key of {CERTIFICATE}. Copy the whole folder again."
        raise refusal(folder / KEY, cause) from None
    return context


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except PermissionError:
        raise refusal(path, "this user may not read it. Make it the folder's owner.") from None
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror}. {_REMEDY}") from None
