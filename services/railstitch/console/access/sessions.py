"""Who is logged in. Sessions are kept in memory only, so a restart ends them all."""

import asyncio
import hashlib
import secrets
import time
from dataclasses import dataclass, field

from railstitch.console.access.people import Account, People
from railstitch.runtime import metrics
from railstitch.runtime.logs import log

MOST_SESSIONS = 32
"""Of one person. One more ends the oldest."""

_TOKEN_BYTES = 32


@dataclass(eq=False, kw_only=True)
class Session:
    digest: bytes
    """Of its token, which only the browser keeps."""
    account: Account
    expires: float
    ended: asyncio.Event = field(default_factory=asyncio.Event)


class Sessions:
    def __init__(self, people: People, seconds: float) -> None:
        self.people, self.seconds = people, seconds
        self._open: dict[bytes, Session] = {}

    def begin(self, account: Account) -> str:
        """Gives the token."""
        token = secrets.token_urlsafe(_TOKEN_BYTES)
        own = [s for s in self._open.values() if s.account.person.name == account.person.name]
        if len(own) >= MOST_SESSIONS:
            self.end(own[0], f"a person may have {MOST_SESSIONS} sessions.")
        session = Session(
            digest=_digest(token), account=account, expires=time.time() + self.seconds
        )
        self._open[session.digest] = session
        metrics.sessions_open(len(self._open))
        return token

    def find(self, token: str) -> Session | None:
        session = self._open.get(_digest(token))
        return session if session and self._is_kept(session) else None

    def end(self, session: Session, reason: str) -> None:
        self._open.pop(session.digest, None)
        session.ended.set()
        metrics.sessions_open(len(self._open))
        log.info("session ended", who=session.account.person.name, reason=reason)

    def review(self) -> None:
        """Ends those that have expired, or whose person is withdrawn or has a new password."""
        self.people.refresh()
        for session in list(self._open.values()):
            self._is_kept(session)
        metrics.sessions_open(len(self._open))

    def _is_kept(self, session: Session) -> bool:
        account = self.people.named(session.account.person.name)
        if account is None or account.password != session.account.password:
            self.end(session, "the person has been withdrawn, or has a new password.")
        elif doubt := self.people.doubt(account):
            self.end(session, doubt)
        elif session.expires <= time.time():
            self.end(session, "it has expired.")
        else:
            # The certificate may have been renewed.
            session.account = account
        return not session.ended.is_set()


def _digest(token: str) -> bytes:
    return hashlib.sha256(token.encode(errors="replace")).digest()
