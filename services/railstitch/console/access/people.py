"""The people who may log in, as the console's identity folder has them now."""

import asyncio
import unicodedata
from dataclasses import dataclass

from railstitch.console.access.person import Person
from railstitch.model.errors import InputError
from railstitch.runtime.logs import log
from railstitch.runtime.security.gate import Gate
from railstitch.runtime.security.holder import ON_BEHALF_KEY, Credentials, credentials_in
from railstitch.runtime.security.identity import Identity
from railstitch.runtime.security.logins import Login, read_logins
from railstitch.runtime.security.passwords import NO_PASSWORD, Hashed

_HASHES_AT_ONCE = 2


@dataclass(frozen=True, kw_only=True)
class Account:
    person: Person
    credentials: Credentials
    password: Hashed


def folded(name: str) -> str:
    """No two people's names differ only in capitals, so those need not be typed."""
    return unicodedata.normalize("NFC", name.strip()).casefold()


class People:
    def __init__(self, identity: Identity) -> None:
        """Raises InputError."""
        self._folder, self._gate = identity.folder, Gate(identity)
        self._hashing = asyncio.Semaphore(_HASHES_AT_ONCE)
        self._logins: list[Login] = []
        self._accounts: dict[str, Account] = {}
        self._trouble = ""
        self._read()

    def refresh(self) -> None:
        """Reads the folder again. If it cannot, the last lists stand."""
        self._gate.refresh()
        try:
            self._read()
        except InputError as error:
            if str(error) != self._trouble:
                log.error("cannot read the logins", reason=str(error))
            self._trouble = str(error)

    def named(self, name: str) -> Account | None:
        return self._accounts.get(folded(name))

    def doubt(self, account: Account) -> str | None:
        return self._gate.doubt(account.credentials)

    async def proven(self, name: str, password: str) -> Account | None:
        """An unknown name takes as long as a wrong password."""
        account = self.named(name)
        hashed = account.password if account else NO_PASSWORD
        async with self._hashing:
            return account if await asyncio.to_thread(hashed.matches, password.strip()) else None

    def _read(self) -> None:
        logins, self._trouble = read_logins(self._folder), ""
        if logins != self._logins:
            self._logins = logins
            self._accounts = {folded(each.person.name): each for each in map(_account, logins)}
            log.info("read the logins", count=len(logins))


def _account(login: Login) -> Account:
    certificate = login.certificate.encode()
    credentials = credentials_in(certificate)
    holder, metadata = credentials.holder, ((ON_BEHALF_KEY, certificate),)
    person = Person(name=holder.name, role=holder.role, area=holder.area, metadata=metadata)
    return Account(person=person, credentials=credentials, password=login.password)
