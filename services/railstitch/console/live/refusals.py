"""Failures as words for the dispatcher, and as HTTP's statuses."""

from http import HTTPStatus

from grpc import StatusCode
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from railstitch.console.access.screening import sentence
from railstitch.model.errors import InputError
from railstitch.runtime.live.calling import AWAY, CallError
from railstitch.runtime.live.refusals import RefusedError

REFUSALS = (CallError, RefusedError, InputError)
"""Their messages are fit to show."""

_STATUSES = {
    StatusCode.INVALID_ARGUMENT: HTTPStatus.UNPROCESSABLE_ENTITY,
    StatusCode.FAILED_PRECONDITION: HTTPStatus.UNPROCESSABLE_ENTITY,
    StatusCode.ALREADY_EXISTS: HTTPStatus.UNPROCESSABLE_ENTITY,
    StatusCode.CANCELLED: HTTPStatus.UNPROCESSABLE_ENTITY,
    StatusCode.ABORTED: HTTPStatus.CONFLICT,
    StatusCode.NOT_FOUND: HTTPStatus.GONE,
    StatusCode.PERMISSION_DENIED: HTTPStatus.FORBIDDEN,
    StatusCode.UNAUTHENTICATED: HTTPStatus.UNAUTHORIZED,
    StatusCode.RESOURCE_EXHAUSTED: HTTPStatus.TOO_MANY_REQUESTS,
    **dict.fromkeys(AWAY, HTTPStatus.SERVICE_UNAVAILABLE),
}


def words_for(error: Exception) -> str:
    if isinstance(error, HTTPException):
        return error.detail
    if isinstance(error, REFUSALS):
        return sentence(str(error))
    return "The console failed. Its log has the reason."


async def refuse(request: Request, error: Exception) -> Response:
    """An InputError's place is the field of a form."""
    if isinstance(error, InputError):
        first = error.mistakes[0]
        answer = {"error": sentence(first.cause), "field": first.file}
        return JSONResponse(answer, HTTPStatus.UNPROCESSABLE_ENTITY)
    return JSONResponse({"error": words_for(error)}, _status_of(error))


def _status_of(error: Exception) -> int:
    if isinstance(error, HTTPException):
        return error.status_code
    if isinstance(error, CallError | RefusedError):
        return _STATUSES.get(error.code, HTTPStatus.BAD_GATEWAY)
    return HTTPStatus.INTERNAL_SERVER_ERROR
