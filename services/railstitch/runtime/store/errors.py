"""Why a stored thing could not be read or written."""

from railstitch.runtime.errors import ServiceError


class StoreError(ServiceError):
    """Trying again later may work. A write that ends so may have been stored all the same."""


class ConflictError(StoreError):
    """The log holds a record that the writer has not read. Nothing was stored."""


class DeposedError(StoreError):
    """A later term has begun, and an earlier one writes no more."""


class GoneError(StoreError):
    """The record is past retention."""


class StoreFormatError(ServiceError):
    """The store cannot be used as it is, and waiting will not mend that."""
