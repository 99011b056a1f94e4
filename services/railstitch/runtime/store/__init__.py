"""What a live corridor keeps in JetStream: logs of events and of plans, and the lease."""

from railstitch.runtime.store.corridor import Store, Term, open_area_log, open_store
from railstitch.runtime.store.errors import (
    ConflictError,
    DeposedError,
    GoneError,
    StoreError,
    StoreFormatError,
)
from railstitch.runtime.store.log import Log, Record
from railstitch.runtime.store.settings import StoreSettings

__all__ = [
    "ConflictError",
    "DeposedError",
    "GoneError",
    "Log",
    "Record",
    "Store",
    "StoreError",
    "StoreFormatError",
    "StoreSettings",
    "Term",
    "open_area_log",
    "open_store",
]
