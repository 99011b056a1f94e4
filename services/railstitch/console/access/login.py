"""Logging in and out: the page, the form and the cookie."""

import html
import math
from http import HTTPStatus
from importlib.resources import files
from string import Template
from urllib.parse import parse_qsl

from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from railstitch.console.access.people import Account, People, folded
from railstitch.console.access.screening import READING, sentence
from railstitch.console.access.sessions import Session, Sessions
from railstitch.console.access.throttle import Throttle
from railstitch.runtime import metrics
from railstitch.runtime.logs import log
from railstitch.runtime.security.identity import Identity

LOGIN, LOGOUT = "/login", "/logout"

_LONGEST_FORM = 4096
_KEY_DIGITS = 8
_PAGE = Template((files(__package__) / "login.html").read_text("utf-8"))
_THEME = (files("railstitch.console") / "static" / "theme.css").read_text("utf-8")


def peer_of(request: Request) -> str:
    return request.client.host if request.client else ""


def see(path: str) -> Response:
    return RedirectResponse(path, HTTPStatus.SEE_OTHER)


class Reception:
    def __init__(self, identity: Identity, session_seconds: float) -> None:
        """Raises InputError."""
        self._people, self._throttle = People(identity), Throttle()
        self._sessions = Sessions(self._people, session_seconds)
        # Cookies know no ports, and one host may have the consoles of several corridors.
        self._cookie = f"__Host-railstitch-{identity.holder.key[:_KEY_DIGITS]}"

    def tend(self) -> None:
        self._sessions.review()
        self._throttle.tidy()

    def session_of(self, request: Request) -> Session | None:
        return self._sessions.find(request.cookies.get(self._cookie, ""))

    async def log_in(self, request: Request) -> Response:
        if request.method in READING:
            return see("/") if self.session_of(request) else _page(HTTPStatus.OK)
        form = dict(parse_qsl((await request.body())[:_LONGEST_FORM].decode(errors="replace")))
        name, peer = form.get("name", ""), peer_of(request)
        if wait := math.ceil(self._throttle.take(peer, folded(name))):
            return _throttled(name, wait)
        account = await self._people.proven(name, form.get("password", ""))
        if account is None:
            return self._refuse(name, peer, "the name or the password is wrong.")
        if doubt := self._people.doubt(account):
            return self._refuse(name, peer, doubt)
        self._throttle.forgive(peer, folded(name))
        return self._admit(request, account)

    def log_out(self, request: Request) -> Response:
        if session := self.session_of(request):
            self._sessions.end(session, "logged out.")
        return self._with_cookie(see(LOGIN), "", 0)

    def _admit(self, request: Request, account: Account) -> Response:
        if earlier := self.session_of(request):
            self._sessions.end(earlier, "the browser has logged in anew.")
        metrics.login_tried("accepted")
        log.info("logged in", who=account.person.name, peer=peer_of(request))
        return self._with_cookie(see("/"), self._sessions.begin(account), self._sessions.seconds)

    def _refuse(self, name: str, peer: str, reason: str) -> Response:
        # What is nobody's name may be a password, typed in the wrong box.
        known = self._people.named(name)
        metrics.login_tried("refused")
        log.warning("login refused", who=known and known.person.name, peer=peer, reason=reason)
        return _page(HTTPStatus.UNAUTHORIZED, name, sentence(reason))

    def _with_cookie(self, response: Response, token: str, seconds: float) -> Response:
        age = math.ceil(seconds)
        response.set_cookie(self._cookie, token, age, secure=True, httponly=True, samesite="lax")
        return response


def _throttled(name: str, wait: int) -> Response:
    metrics.login_tried("throttled")
    page = _page(HTTPStatus.TOO_MANY_REQUESTS, name, f"Too many attempts. Try again in {wait} s.")
    page.headers["Retry-After"] = str(wait)
    return page


def _page(status: HTTPStatus, name: str = "", trouble: str = "") -> Response:
    text = _PAGE.substitute(
        theme=_THEME,
        name=html.escape(name),
        trouble=html.escape(trouble),
        name_focus="" if name else "autofocus",
        password_focus="autofocus" if name else "",
    )
    return HTMLResponse(text, status)
