"""An area's end of account.proto."""

import threading
from collections.abc import Sequence

from railstitch.area.source import Source
from railstitch.model.outline import LegTerms
from railstitch.v1 import account_pb2 as wire


class AccountEndpoint:
    """Lasts for one run. `stop` is set when its work is to be cut short."""

    def __init__(
        self, source: Source, terms: Sequence[LegTerms], seed: int, stop: threading.Event
    ) -> None:
        self._source, self._terms, self._seed, self._stop = source, terms, seed, stop

    def answer(self, question: wire.AccountQuestion) -> wire.AccountAnswer:
        return wire.AccountAnswer()
