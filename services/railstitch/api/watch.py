"""Standing between the caller and the engine's threads."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from railstitch.engine.result import Result
from railstitch.model.outcome import Progress

_WATCH_SECONDS = 0.01


class Watch:
    """Whatever ends the call halts every thread: a stop, Ctrl-C, or an error in `on_better`."""

    def __init__(
        self, on_better: Callable[[float, float], object] | None, stop: threading.Event | None
    ) -> None:
        self.halt = threading.Event()
        self._on_better, self._stop = on_better, stop
        self._error: BaseException | None = None

    def tell(self, progress: Progress) -> None:
        if self._on_better is None or progress.cost is None or self._error is not None:
            return
        try:
            self._on_better(progress.cost, progress.seconds)
        except BaseException as error:
            self._error = error
        self._pass_on_stop()

    def over(self, work: Callable[[], Result]) -> Result:
        self._pass_on_stop()
        with ThreadPoolExecutor(1) as pool:
            try:
                working = pool.submit(work)
                while wait([working], _WATCH_SECONDS).not_done:
                    self._pass_on_stop()
            finally:
                self.halt.set()
        if self._error is not None:
            raise self._error
        return working.result()

    def _pass_on_stop(self) -> None:
        if self._error is not None or (self._stop is not None and self._stop.is_set()):
            self.halt.set()
