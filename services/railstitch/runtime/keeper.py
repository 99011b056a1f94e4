"""The process that starts an embedded cluster's processes, and sees that they end.

Its standard input is a lifeline. However its parent ends, even by SIGKILL, the system closes that
pipe; the keeper then kills what it started and removes its temporary folder. As it makes both
itself, there is no moment when either has nobody to clear it away.

It prints the folder's path as a JSON string, then reads one order a line. `["start", name, command,
log]` adds that process's output to the log, and puts its exit status in `NAME.exit` in the folder.
`["signal", name, number]` signals it, unless it has ended.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue

_STOP_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)


def keep() -> None:
    # Unlike an Event, a SimpleQueue is safe to use from a signal handler.
    stop: SimpleQueue[None] = SimpleQueue()
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda *_: stop.put(None))
    keeper = _Keeper()
    try:
        threading.Thread(target=keeper.take_orders, args=(stop,), daemon=True).start()
        stop.get()
    finally:
        keeper.clear_away()


class _Keeper:
    def __init__(self) -> None:
        self._folder = Path(tempfile.mkdtemp(prefix="railstitch-"))
        self._children: dict[str, tuple[subprocess.Popen[bytes], threading.Thread]] = {}
        self._starting = threading.Lock()

    def take_orders(self, stop: SimpleQueue[None]) -> None:
        try:
            with suppress(BrokenPipeError, json.JSONDecodeError):
                os.write(sys.stdout.fileno(), json.dumps(str(self._folder)).encode() + b"\n")
                # Unbuffered: the interpreter cannot shut down around a held buffer.
                with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as orders:
                    for order in orders:
                        verb, *details = json.loads(order)
                        with self._starting:
                            (self._start if verb == "start" else self._signal)(*details)
        finally:
            stop.put(None)

    def clear_away(self) -> None:
        self._starting.acquire()
        for child, _ in self._children.values():
            child.kill()
        for _, watcher in self._children.values():
            watcher.join()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _start(self, name: str, command: list[str], log_path: str) -> None:
        with Path(log_path).open("a") as log:
            try:
                child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
            except OSError as error:
                print(error, file=log, flush=True)
                self._note_exit(name, 1)
                return
        watcher = threading.Thread(target=lambda: self._note_exit(name, child.wait()))
        watcher.start()
        self._children = {n: each for n, each in self._children.items() if each[1].is_alive()}
        self._children[name] = child, watcher

    def _signal(self, name: str, number: int) -> None:
        if name in self._children:
            self._children[name][0].send_signal(number)

    def _note_exit(self, name: str, status: int) -> None:
        (self._folder / f"{name}.exit").write_text(str(status))


if __name__ == "__main__":
    keep()
