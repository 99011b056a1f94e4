"""The middleware that every request passes: where is it from, who is it, and how often."""

import asyncio
import math
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from http import HTTPStatus

from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from railstitch.console.access.answering import Answer
from railstitch.console.access.login import LOGIN, LOGOUT, Reception, peer_of, see
from railstitch.console.access.person import ANYBODY, SCOPE_KEY
from railstitch.console.access.probe import HEALTH
from railstitch.console.access.screening import READING, RefusedError, screen, sentence
from railstitch.console.access.sessions import Session
from railstitch.runtime.limits import Limits, Usage
from railstitch.runtime.logs import log

_TEND_SECONDS = 1


class Door:
    """Without a reception nobody logs in, and everybody on the machine may do everything."""

    def __init__(
        self,
        app: ASGIApp,
        reception: Reception | None,
        limits: Limits,
        is_ready: Callable[[], bool],
    ) -> None:
        self._app, self._reception, self._limits, self._is_ready = app, reception, limits, is_ready
        self._usage: dict[object, Usage] = defaultdict(partial(Usage, limits))
        self._stopping = asyncio.Event()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request, answer = Request(scope, receive), Answer(send)
        with suppress(ClientDisconnect):
            try:
                screen(request, is_secured=self._reception is not None, forms=(LOGIN, LOGOUT))
                response = await self._open_to_all(request) or await self._enter(request, answer)
            except RefusedError as refusal:
                response = self._refuse(request, refusal)
            if response is not None:
                await response(scope, receive, answer.send)

    async def tend(self) -> None:
        """Forgets idle callers, and ends the sessions of those who are no longer accepted."""
        while True:
            if self._reception:
                self._reception.tend()
            for key in [key for key, usage in self._usage.items() if usage.is_idle]:
                del self._usage[key]
            await asyncio.sleep(_TEND_SECONDS)

    def stop(self) -> None:
        """Streams never end by themselves, so a stop need not wait for them."""
        self._stopping.set()

    async def _open_to_all(self, request: Request) -> Response | None:
        path, reception = request.scope["path"], self._reception
        if path == HEALTH:
            is_ready = self._is_ready() and not self._stopping.is_set()
            status = HTTPStatus.OK if is_ready else HTTPStatus.SERVICE_UNAVAILABLE
            return JSONResponse({"ready": is_ready}, status)
        if path == LOGIN:
            return await reception.log_in(request) if reception else see("/")
        if path == LOGOUT:
            is_asked = request.method not in READING
            return reception.log_out(request) if reception and is_asked else see("/")
        return None

    async def _enter(self, request: Request, answer: Answer) -> Response | None:
        """None once the app has answered."""
        session = self._reception.session_of(request) if self._reception else None
        if self._reception and session is None:
            if request.method in READING and "text/html" in request.headers.get("accept", ""):
                return see(LOGIN)
            raise RefusedError(HTTPStatus.UNAUTHORIZED, "log in first.")
        request.scope[SCOPE_KEY] = session.account.person if session else ANYBODY
        await self._pass_on(request, answer, session)
        return None

    async def _pass_on(self, request: Request, answer: Answer, session: Session | None) -> None:
        usage = self._usage[session.account.credentials.holder.key if session else request.client]
        self._check_limits(usage)
        ends = (self._stopping, session.ended) if session else (self._stopping,)
        usage.open_streams += 1
        try:
            await answer.give(self._app(request.scope, request.receive, answer.send), ends)
        finally:
            usage.open_streams -= 1

    def _check_limits(self, usage: Usage) -> None:
        limits = self._limits
        if wait := usage.calls.take():
            reason = f"a caller may make {limits.rate:g} requests a second. Send it again later."
            raise RefusedError(HTTPStatus.TOO_MANY_REQUESTS, reason, wait)
        if usage.open_streams >= limits.streams:
            reason = f"a caller may have {limits.streams} requests open. Close a page first."
            raise RefusedError(HTTPStatus.TOO_MANY_REQUESTS, reason)

    def _refuse(self, request: Request, refusal: RefusedError) -> Response:
        peer, person = peer_of(request), request.scope.get(SCOPE_KEY)
        if not self._usage[peer].log_lines.take():
            log.warning(
                "call refused",
                method=f"{request.method} {request.scope['path']}",
                code=refusal.status.name,
                who=person and person.name,
                peer=peer,
                reason=str(refusal),
            )
        wait = math.ceil(refusal.retry_after)
        headers = {"Retry-After": str(wait)} if wait else {}
        return JSONResponse({"error": sentence(str(refusal))}, refusal.status, headers)
