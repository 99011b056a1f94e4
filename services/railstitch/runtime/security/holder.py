"""Whom a certificate stands for."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from urllib.parse import quote, unquote

_PREFIX = "urn:railstitch:1:"


class Role(StrEnum):
    DESK = "desk"
    CHIEF = "chief"
    VIEWER = "viewer"
    AREA = "area"
    """An area's service."""
    ORCHESTRATOR = "orchestrator"
    CONSOLE = "console"
    BACKUP = "backup"
    NATS = "nats"


PEOPLE = frozenset({Role.DESK, Role.CHIEF, Role.VIEWER})
SERVERS = frozenset({Role.AREA, Role.ORCHESTRATOR, Role.CONSOLE, Role.NATS})

CONSOLE_NAME = "console.railstitch.invalid"
"""In every console's certificate. Asked for by this name, a console shows that one and no other."""
ON_BEHALF_KEY = "railstitch-on-behalf-bin"
"""In the metadata of a console's call: the certificate of the person for whom it is made."""


@dataclass(frozen=True, kw_only=True)
class Holder:
    role: Role
    corridor: str
    area: str
    """A desk's or an area service's. Empty for the others."""
    name: str
    key: str
    """The SHA-256 of the public key. It outlasts a renewal, and is what gets withdrawn."""

    @property
    def urn(self) -> str:
        """The certificate's URI name, which is also the holder's user name on NATS."""
        parts = (self.role, self.corridor, self.area, self.name, self.key)
        return _PREFIX + ":".join(quote(part, safe="", errors="surrogatepass") for part in parts)

    def __str__(self) -> str:
        match self.role:
            case Role.AREA:
                return f"the service of area {self.area}"
            case Role.DESK:
                return f"{self.name} (a desk of area {self.area})"
        return f"{self.name} ({'a ' if self.role in PEOPLE else 'role '}{self.role})"


@dataclass(frozen=True)
class Credentials:
    holder: Holder
    expires: datetime


def credentials_in(pem: bytes) -> Credentials:
    """Reads a certificate without judging its signature. Raises ValueError if it is not ours."""
    # Services without certificates are spared the import.
    from cryptography import x509

    certificate = x509.load_pem_x509_certificate(pem)
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except x509.ExtensionNotFound:
        raise ValueError("it names nobody") from None
    uris = names.get_values_for_type(x509.UniformResourceIdentifier)
    (urn,) = (uri.removeprefix(_PREFIX) for uri in uris if uri.startswith(_PREFIX))
    role, corridor, area, name, key = (
        unquote(part, errors="surrogatepass") for part in urn.split(":")
    )
    holder = Holder(role=Role(role), corridor=corridor, area=area, name=name, key=key)
    return Credentials(holder, certificate.not_valid_after_utc)


def is_signed_by(pem: bytes, authority: bytes) -> bool:
    from cryptography import exceptions, x509

    try:
        signer = x509.load_pem_x509_certificate(authority)
        x509.load_pem_x509_certificate(pem).verify_directly_issued_by(signer)
    except (ValueError, TypeError, exceptions.InvalidSignature, x509.InvalidVersion):
        return False
    return True
