"""What is asked of every request, whoever sends it: above all, that no other site made it."""

import re
from collections.abc import Collection
from http import HTTPStatus

from starlette.requests import Request

from railstitch.runtime.addresses import is_loopback
from railstitch.runtime.limits import LARGEST_REQUEST

READING = ("GET", "HEAD")

_OUR_OWN = ("same-origin", "none")
"""As Sec-Fetch-Site says it: the console's own page, or the user's own typing."""
_JSON = "application/json"


class RefusedError(Exception):
    def __init__(self, status: HTTPStatus, reason: str, retry_after: float = 0) -> None:
        super().__init__(reason)
        self.status, self.retry_after = status, retry_after


def sentence(reason: str) -> str:
    """With a capital, but a name such as `t1.example.org` at its start keeps its spelling."""
    return reason[:1].upper() + reason[1:] if reason.split(" ")[0].isalpha() else reason


def screen(request: Request, *, is_secured: bool, forms: Collection[str]) -> None:
    """Raises RefusedError. `forms` are the paths that need not be sent JSON."""
    if not (is_secured or _names_loopback(request)):
        # Another site's name can be made to point at this machine.
        reason = "without certificates the console answers only at localhost, 127.0.0.1 or [::1]."
        raise RefusedError(HTTPStatus.MISDIRECTED_REQUEST, reason)
    if _is_foreign(request) and not _opens_a_page(request):
        raise RefusedError(HTTPStatus.FORBIDDEN, "another site may not call the console.")
    _check_size(request)
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if request.method not in READING and kind != _JSON and request.scope["path"] not in forms:
        # No browser lets another site send this type unasked.
        raise RefusedError(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, f"send it as {_JSON}.")


def _names_loopback(request: Request) -> bool:
    return is_loopback(re.sub(r":[0-9]*$", "", request.headers.get("host", "")).lower())


def _is_foreign(request: Request) -> bool:
    """Another port of the same host is foreign too. Programs send neither header."""
    headers = request.headers
    if site := headers.get("sec-fetch-site"):
        return site not in _OUR_OWN
    own = f"{request.scope['scheme']}://{headers.get('host')}"
    return headers.get("origin", own) != own


def _opens_a_page(request: Request) -> bool:
    """As a link does, and not in a frame."""
    return request.method in READING and request.headers.get("sec-fetch-dest") == "document"


def _check_size(request: Request) -> None:
    if "transfer-encoding" in request.headers:
        raise RefusedError(HTTPStatus.LENGTH_REQUIRED, "give the request a Content-Length.")
    if int(request.headers.get("content-length", 0)) > LARGEST_REQUEST:
        reason = f"a request may have {LARGEST_REQUEST:,} bytes."
        raise RefusedError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, reason)
