"""The data folder of `railstitch up`: whose it is, where its services listen, and its lock."""

import fcntl
import random
import socket
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import msgspec

from railstitch.formats.files import write_whole
from railstitch.formats.mistakes import Misread, check_version, refusal
from railstitch.runtime.addresses import LARGEST_PORT
from railstitch.runtime.cluster import LOOPBACK

FORMAT = 1
USUAL_PORT = 7400

_FILE = "up.json"
_LOCK = "up.lock"
_LOCK_TRIES = 20
_LOCK_PAUSE = 0.05
_SPARE_PORTS = range(20000, 32000)
"""Below those that the system gives to outgoing connections, so that they stay free."""
_PORT_TRIES = 50


class Site(msgspec.Struct, frozen=True, kw_only=True):
    """What up.json holds."""

    format: int = FORMAT
    corridor: str
    """Its name."""
    folder: str
    start: int
    clock: str
    nats: str
    orchestrator: str
    areas: dict[str, str]
    """Each area's address."""
    console: str = ""

    @property
    def first_port(self) -> int:
        return port_of(self.orchestrator)


def port_of(address: str) -> int:
    return int(address.rpartition(":")[2])


def read_site(data: Path) -> Site | None:
    """None for a folder that `up` has not used."""
    path = data / _FILE
    try:
        document = msgspec.json.decode(path.read_bytes(), type=dict[str, object])
        check_version(document.get("format"), FORMAT)
        site = msgspec.convert(document, Site)
        for address in (site.nats, site.orchestrator, *site.areas.values()):
            port_of(address)
        return site
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror}.") from None
    except Misread as error:
        raise refusal(path, str(error)) from None
    except ValueError as error:
        cause = f"this is not the file that `railstitch up` wrote ({error}). Put that one back."
        raise refusal(path, cause) from None


def write_site(data: Path, site: Site) -> None:
    write_whole(data / _FILE, msgspec.json.format(msgspec.json.encode(site)) + b"\n")


@contextmanager
def locked(data: Path) -> Iterator[int]:
    """Makes the folder if need be. It is in use while any process has the descriptor open."""
    data.mkdir(parents=True, exist_ok=True)
    names = {each.name for each in data.iterdir()} - {"lost+found"}
    if names and names.isdisjoint((_FILE, _LOCK)):
        raise refusal(data, "it holds other files. Give a new or empty folder for the data.")
    with (data / _LOCK).open("a") as lock:
        # `is_in_use` holds it for an instant, and so do the services of a killed `up`.
        for _ in range(_LOCK_TRIES):
            if _take(lock, fcntl.LOCK_EX):
                yield lock.fileno()
                return
            time.sleep(_LOCK_PAUSE)
    raise refusal(data, "another `railstitch up` is using it. Stop that, or give another folder.")


def is_in_use(data: Path) -> bool:
    try:
        with (data / _LOCK).open() as lock:
            return not _take(lock, fcntl.LOCK_SH)
    except OSError:
        return False


def _take(lock: IO[str], kind: int) -> bool:
    try:
        fcntl.flock(lock, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def choose_ports(count: int, first: int | None) -> Sequence[int]:
    """So many free ports in a row. With None they are near the usual one, and with 0 anywhere."""
    if first is None:
        firsts = [USUAL_PORT + number * max(count, 100) for number in range(_PORT_TRIES)]
    else:
        firsts = [first] if first else random.sample(_SPARE_PORTS, _PORT_TRIES)
    for each in firsts:
        ports = range(each, each + count)
        if all(map(_is_free, ports)):
            return ports
    raise refusal(
        "--port",
        f"the services need ports {ports[0]} to {ports[-1]}, and not all are free. "
        "Give another first port, or 0 for any.",
    )


def ports_and_one_more(count: int, first: int | None) -> Sequence[int]:
    """As `choose_ports`. The one more is the next in the row if that is free, or else any."""
    ports = choose_ports(count, first)
    spare = random.sample(_SPARE_PORTS, _PORT_TRIES)
    for port in (ports[-1] + 1, *spare):
        if port not in ports and _is_free(port):
            return [*ports, port]
    raise refusal("--port", f"port {ports[-1] + 1} is not free. Give another first port.")


def _is_free(port: int) -> bool:
    if port > LARGEST_PORT:
        return False
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OSError:
            return False
    return True
