"""Whether a service lets a caller in. TLS has by then checked the certificate's signature."""

from datetime import UTC, datetime
from functools import lru_cache

from railstitch.model.errors import InputError
from railstitch.runtime.logs import log
from railstitch.runtime.security.holder import (
    PEOPLE,
    Credentials,
    Holder,
    Role,
    credentials_in,
    is_signed_by,
)
from railstitch.runtime.security.identity import Identity
from railstitch.runtime.security.roles import objection

_REMEMBERED = 1024


@lru_cache(_REMEMBERED)
def presented(pem: bytes) -> Credentials | None:
    try:
        return credentials_in(pem)
    except ValueError:
        return None


@lru_cache(_REMEMBERED)
def _certified(pem: bytes, authority: bytes) -> Credentials | None:
    return presented(pem) if is_signed_by(pem, authority) else None


class Gate:
    def __init__(self, identity: Identity) -> None:
        self._identity = identity
        self._withdrawn = identity.withdrawn()
        self._trouble = ""

    def refresh(self) -> None:
        """Reads the list of withdrawn keys again. If it cannot, the last list stands."""
        try:
            withdrawn = self._identity.withdrawn()
        except InputError as error:
            if str(error) != self._trouble:
                log.error("cannot read the withdrawn keys", reason=str(error))
            self._trouble = str(error)
            return
        if withdrawn != self._withdrawn:
            log.info("read the withdrawn keys", count=len(withdrawn))
        self._withdrawn, self._trouble = withdrawn, ""

    def doubt(self, caller: Credentials | None) -> str | None:
        """Why the certificate is not accepted, or None if it is."""
        if caller is None:
            return "the certificate names no role. Use one that `railstitch secure` has made."
        if caller.holder.corridor != self._identity.holder.corridor:
            return f"the certificate of {caller.holder} is for another corridor."
        if caller.holder.key in self._withdrawn:
            return f"the certificate of {caller.holder} has been withdrawn."
        if caller.expires <= datetime.now(UTC):
            return f"the certificate of {caller.holder} has expired."
        return None

    def represented(self, caller: Holder, pem: bytes) -> Credentials | None:
        """The person for whom a console calls, or None if this caller may not call for them.

        TLS has not seen this certificate, so its signature is checked here.
        """
        if caller.role is not Role.CONSOLE:
            return None
        person = _certified(pem, self._identity.authority)
        return person if person and person.holder.role in PEOPLE else None

    def objection(self, caller: Holder, method: str) -> str | None:
        return objection(caller, method, self._identity.holder)
