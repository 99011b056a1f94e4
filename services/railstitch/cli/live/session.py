"""What the desk's and the chief's commands share: finding the service, and ending."""

import asyncio
import getpass
import re
import secrets
import time
from collections.abc import AsyncGenerator, AsyncIterator, Awaitable, Callable, Iterator, Sequence
from contextlib import aclosing, asynccontextmanager, contextmanager
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from google.protobuf.json_format import MessageToJson
from google.protobuf.message import Message
from grpc import StatusCode

from railstitch.cli import status
from railstitch.cli.live.options import Reach, Signed
from railstitch.cli.screen import complain, screen
from railstitch.cli.status import bad_input, errors_in_words
from railstitch.formats.mistakes import quoted
from railstitch.formats.railway import Railway
from railstitch.model.units import Units
from railstitch.runtime import signals
from railstitch.runtime.addresses import LARGEST_PORT
from railstitch.runtime.data_folder import Site, is_in_use, read_site
from railstitch.runtime.live.calling import AWAY, Caller, CallError
from railstitch.runtime.security.identity import load_identity

News = TypeVar("News")

_ADDRESS = re.compile(r"([A-Za-z0-9_.-]+|\[[0-9A-Fa-f:.]+\]):(?P<port>[0-9]{1,5})")
_ID_BYTES = 6
_LOOK_SECONDS = 0.2
_EXIT_STATUSES = {
    StatusCode.INVALID_ARGUMENT: status.BAD_INPUT,
    StatusCode.ALREADY_EXISTS: status.BAD_INPUT,
    StatusCode.OUT_OF_RANGE: status.BAD_INPUT,
    StatusCode.UNIMPLEMENTED: status.BAD_INPUT,
    StatusCode.ABORTED: status.STALE,
    StatusCode.PERMISSION_DENIED: status.NOT_ALLOWED,
    StatusCode.UNAUTHENTICATED: status.NOT_ALLOWED,
    **dict.fromkeys(AWAY, status.NO_ANSWER),
}


def exit_status_of(error: CallError) -> int:
    return _EXIT_STATUSES.get(error.code, status.FAILURE)


def run(work: Callable[[], Awaitable[int | None]]) -> NoReturn:
    """Ends the command with the status that the work gives, or with that of its failure."""

    async def working() -> int:
        try:
            return await work() or status.SUCCESS
        except CallError as error:
            complain(*str(error).splitlines())
            return exit_status_of(error)
        except UnicodeEncodeError as error:
            raise bad_input(
                quoted(error.object), "this is not valid text. Type it again."
            ) from None

    with errors_in_words():
        raise SystemExit(signals.run(working()))


def site_of(reach: Reach) -> Site | None:
    """None if the addresses are given instead."""
    if (reach.data is None) == (not reach.server):
        raise bad_input(
            "--data, --server",
            "give just one, as a flag or in the environment: the data folder of `railstitch up`, "
            "or a service's address.",
        )
    return None if reach.data is None else _running_site(reach.data)


def _running_site(data: Path) -> Site:
    if (site := read_site(data)) is None:
        raise bad_input(data, "`railstitch up` has not used this folder. Give its --data.")
    if not is_in_use(data):  # By now its ports may be another corridor's.
        cause = (
            f"Nothing is running from {data}. Start it: railstitch up {site.folder} --data {data}"
        )
        raise CallError(StatusCode.UNAVAILABLE, cause)
    return site


def caller_at(addresses: Sequence[str], reach: Reach, identity: Path | None = None) -> Caller:
    addresses = [each.strip() for text in addresses for each in text.split(",")]
    for address in addresses:
        if (parts := _ADDRESS.fullmatch(address)) is None or int(parts["port"]) > LARGEST_PORT:
            raise bad_input(quoted(address), "write an address like 127.0.0.1:7400.")
    return Caller(addresses, load_identity(identity or reach.identity), reach.patience, complain)


def railway_of(standing: Any) -> Railway:
    """From a desk's status or the chief's."""
    return Railway(standing.now, standing.time_zone, Units(standing.units))


def signature(signed: Signed) -> dict[str, Any]:
    """A request's id, and who asks."""
    request_id = secrets.token_hex(_ID_BYTES) if signed.request_id is None else signed.request_id
    return {"request_id": request_id, "who": _login() if signed.who is None else signed.who}


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return ""


@contextmanager
def in_doubt(request_id: str) -> Iterator[None]:
    """Round a write: if nobody answers, it may be stored all the same."""
    advice = f"It may be stored. To be sure, send it again with --request-id {request_id}"
    try:
        yield
    except CallError as error:
        if error.code in AWAY:
            raise CallError(error.code, f"{error}\n{advice}") from None
        raise
    except asyncio.CancelledError:
        complain(advice)
        raise


@asynccontextmanager
async def waiting_for_plan(caller: Caller) -> AsyncIterator[None]:
    try:
        async with asyncio.timeout(caller.patience):
            yield
    except TimeoutError:
        cause = f"No plan has it after {caller.patience:g} s. `railstitch chief status` says why."
        raise CallError(StatusCode.FAILED_PRECONDITION, cause) from None


def insist_it_is_kept(is_kept: bool) -> None:
    if not is_kept:
        cause = "It is stored, but no plan was found that keeps it, so it is set aside."
        raise CallError(StatusCode.FAILED_PRECONDITION, cause)


async def first_plan(caller: Caller, request: Message) -> Any:
    """The answer to a request that needs a plan. A new corridor takes a moment to have one."""
    deadline = time.monotonic() + caller.patience
    while True:
        try:
            return await caller.call(request)
        except CallError as error:
            if error.code is not StatusCode.NOT_FOUND or time.monotonic() >= deadline:
                raise
        await asyncio.sleep(_LOOK_SECONDS)


def answer(reach: Reach, message: Message, show: Callable[[], object]) -> None:
    """As JSON, or else for people."""
    if reach.json:
        text = MessageToJson(
            message,
            preserving_proto_field_name=True,
            always_print_fields_with_no_presence=True,
            indent=None,
        )
        screen.out(text)
    else:
        show()


async def at_most(count: int | None, news: AsyncGenerator[News, None]) -> AsyncIterator[News]:
    """It also ends once a reader such as `head` has gone."""
    seen = 0
    async with aclosing(news):
        async for each in news:
            yield each
            if (seen := seen + 1) == count or screen.quiet:
                return
