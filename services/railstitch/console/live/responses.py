"""The page, the event stream, and request bodies."""

from collections.abc import Awaitable, Callable, Coroutine
from http import HTTPStatus
from typing import Any, TypeVar

import msgspec
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import Receive, Scope, Send

from railstitch.console.assets import SCRIPTS, STYLES, bundle
from railstitch.console.live.feed import Write
from railstitch.runtime.live.waiting import alongside

Body = TypeVar("Body")

LARGEST_BODY = 64 * 2**10

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data: blob:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_LIVE_SCRIPTS = ("link", "state", "kinds", "form", "draft", "outcome", "editor", "lists", "start")


def page_routes() -> list[Route]:
    scripts = (*SCRIPTS, *(f"live/{name}.js" for name in _LIVE_SCRIPTS))
    return [
        Route("/", _fixed(bundle(["live/console.html"]), "text/html")),
        Route("/console.js", _fixed(bundle(scripts), "text/javascript")),
        Route("/console.css", _fixed(bundle((*STYLES, "live/live.css")), "text/css")),
    ]


def _fixed(text: str, media_type: str) -> Callable[[Request], Awaitable[Response]]:
    async def answer(request: Request) -> Response:
        return Response(text, headers=_HEADERS, media_type=media_type)

    return answer


def json_response(answer: object) -> Response:
    body = answer if isinstance(answer, bytes) else msgspec.json.encode(answer)
    return Response(body, headers=_HEADERS, media_type="application/json")


async def body_of(request: Request, kind: type[Body]) -> Body:
    body = b""
    async for piece in request.stream():
        if len(body := body + piece) > LARGEST_BODY:
            cause = f"The request is above {LARGEST_BODY // 2**10} KiB. Try fewer changes at once."
            raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, cause)
    try:
        return msgspec.json.decode(body, type=kind)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        cause = f"The console cannot read this request: {error}."
        raise HTTPException(HTTPStatus.BAD_REQUEST, cause) from None


class EventStream(Response):
    """Runs `tell` until the browser goes. Starlette's own would cancel its tidying up too."""

    media_type = "text/event-stream"

    def __init__(self, tell: Callable[[Write], Coroutine[Any, Any, None]]) -> None:
        self._tell = tell
        self.init_headers({**_HEADERS, "X-Accel-Buffering": "no"})

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def write(body: bytes) -> None:
            await send({"type": "http.response.body", "body": body, "more_body": True})

        await send(
            {"type": "http.response.start", "status": HTTPStatus.OK, "headers": self.raw_headers}
        )
        async with alongside(self._tell(write)):
            while (await receive())["type"] != "http.disconnect":
                pass
