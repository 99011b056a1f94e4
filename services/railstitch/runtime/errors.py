"""What can go wrong between processes. These messages are fit for a caller to read."""


class ServiceError(RuntimeError):
    """A service could not start, could not be reached, or could not do its work."""


class AreaUnreachableError(ServiceError):
    """An area is absent or silent. Trying again later may work."""

    def __init__(self, area: str, cause: str) -> None:
        super().__init__(f"area {area} {cause}")
        self.area = area


class AreaFailedError(ServiceError):
    """An area raised an error while answering. The `detail` is for logs, not for callers."""

    def __init__(self, area: str, detail: str) -> None:
        super().__init__(f"area {area} failed; its log has the reason")
        self.area = area
        self.detail = detail
