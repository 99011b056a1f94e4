"""Logs: one JSON object a line, on standard error."""

import logging
import sys

import structlog
from structlog.typing import EventDict, Processor

from railstitch.model.run_number import run_id

log: structlog.stdlib.BoundLogger = structlog.stdlib.get_logger("railstitch")


def start_logs(**identity: str) -> None:
    """Sends our logs and the libraries' to standard error, each line marked with `identity`."""
    marks: list[Processor] = [
        structlog.contextvars.merge_contextvars,
        lambda _logger, _method, line: {**identity, **line},
        _mark_run,
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper(fmt="iso"),
        structlog.processors.format_exc_info,
    ]
    formatter = structlog.stdlib.ProcessorFormatter
    structlog.configure(
        processors=[*marks, formatter.wrap_for_formatter],
        logger_factory=structlog.stdlib.LoggerFactory(),
    )
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(
        formatter(
            foreign_pre_chain=marks,
            processors=[formatter.remove_processors_meta, structlog.processors.JSONRenderer()],
        )
    )
    logging.basicConfig(handlers=[handler], level=logging.INFO, force=True)
    logging.captureWarnings(True)


def _mark_run(_logger: object, _method: str, line: EventDict) -> EventDict:
    run = run_id()
    return line if run is None else {**line, "run": run}
