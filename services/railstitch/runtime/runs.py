"""Planning runs as gRPC streams: progress, then one outcome. The serving side."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any, NoReturn

import grpc

from railstitch.model.errors import InputError
from railstitch.model.outcome import Options, Outcome, Progress
from railstitch.model.run_number import new_run
from railstitch.runtime.errors import AreaFailedError, AreaUnreachableError
from railstitch.runtime.logs import log
from railstitch.v1 import outcome_pb2
from railstitch.wire.errors import BAD_INPUT_KEY, mistakes_from_wire, mistakes_to_wire
from railstitch.wire.options import options_from_wire
from railstitch.wire.outcome import outcome_to_wire, progress_to_wire

Context = grpc.aio.ServicerContext[Any, Any]
Report = Callable[[Progress], None]
Planner = Callable[[Options, Report], Awaitable[Outcome]]

_ROOM_FOR_MISTAKES = 1500
"""Clients take 8 KiB of metadata, and the mistakes are in it twice, once escaped."""


class Runs:
    """One service's runs. They take turns, and none starts before `open`."""

    def __init__(self, planner: Planner) -> None:
        self._planner = planner
        self._turn = asyncio.Lock()
        self._opened = asyncio.Event()

    def open(self) -> None:
        self._opened.set()

    async def stream(
        self, options: outcome_pb2.Options, context: Context, response: Callable[..., Any]
    ) -> None:
        """Answers one call. `response` is the message class, with `progress` and `outcome`."""
        with new_run():
            try:
                await self._stream(options_from_wire(options), context, response)
            except asyncio.CancelledError:
                log.info("run cancelled")
                raise
            except Exception as error:
                await refuse(context, error)

    async def _stream(
        self, options: Options, context: Context, response: Callable[..., Any]
    ) -> None:
        loop = asyncio.get_running_loop()
        news: asyncio.Queue[Progress | None] = asyncio.Queue()

        def report(progress: Progress) -> None:
            loop.call_soon_threadsafe(news.put_nowait, progress)

        # A task of its own, so that a caller who reads slowly does not hold up the planning.
        run = asyncio.create_task(self._run(options, report))
        run.add_done_callback(lambda _: news.put_nowait(None))
        try:
            while (progress := await news.get()) is not None:
                if not await write(context, response(progress=progress_to_wire(progress))):
                    return
            await write(context, response(outcome=outcome_to_wire(await run)))
        finally:
            run.cancel()
            await asyncio.gather(run, return_exceptions=True)

    async def _run(self, options: Options, report: Report) -> Outcome:
        await self._opened.wait()
        async with self._turn:
            log.info("run started", **vars(options))
            outcome = await self._planner(options, report)
        log.info(
            "run ended", status=outcome.status, cost=outcome.objective, seconds=outcome.seconds
        )
        return outcome


async def write(context: Context, message: Any) -> bool:
    """False if the caller has gone."""
    try:
        await context.write(message)
    except (grpc.aio.BaseError, asyncio.InvalidStateError):
        log.info("the caller has gone")
        return False
    return True


async def refuse(context: Context, error: Exception) -> NoReturn:
    """Ends the call. Only words that were written for callers reach them."""
    if isinstance(error, InputError):
        log.warning("bad input", reason=str(error))
        bad_input = mistakes_to_wire(error.mistakes, _ROOM_FOR_MISTAKES)
        words = "\n".join(map(str, mistakes_from_wire(bad_input)))
        details = ((BAD_INPUT_KEY, bad_input.SerializeToString()),)
        await context.abort(grpc.StatusCode.INVALID_ARGUMENT, words, details)
    if isinstance(error, AreaUnreachableError):
        log.warning("run failed", reason=str(error))
        await context.abort(grpc.StatusCode.UNAVAILABLE, str(error))
    if isinstance(error, AreaFailedError):
        log.error("run failed", reason=f"area {error.area}: {error.detail}")
        await context.abort(grpc.StatusCode.INTERNAL, str(error))
    log.error("run failed", exc_info=error)
    await context.abort(grpc.StatusCode.INTERNAL, "the service failed; its log has the reason")
