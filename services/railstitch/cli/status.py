"""How a command ends."""

from collections.abc import Iterator
from contextlib import contextmanager

from railstitch.checks.verdict import UnsafePlanError
from railstitch.model.errors import InputError, Mistake
from railstitch.runtime.errors import ServiceError

SUCCESS = 0
FAILURE = 1
"""There is no plan, a plan fails the check, or a service fails."""
BAD_INPUT = 2
STALE = 3
"""A change or a what-if builds on a plan that has moved on."""
NOT_ALLOWED = 4
NO_ANSWER = 5
"""A live service stayed away. A change may be stored all the same."""


def bad_input(where: object, cause: str) -> InputError:
    return InputError([Mistake(str(where), cause)])


@contextmanager
def errors_in_words() -> Iterator[None]:
    """Ends the command on an error that a user can act on, without a traceback."""
    try:
        yield
    except InputError as error:
        _complain(*error.mistakes)
        raise SystemExit(BAD_INPUT) from None
    except (ServiceError, UnsafePlanError) as error:
        _complain(*str(error).splitlines())
        raise SystemExit(FAILURE) from None


def _complain(*lines: object) -> None:
    from railstitch.cli.screen import complain

    complain(*lines)


@contextmanager
def writing_to(folder: object) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"cannot be written: {error.strerror or error}. Choose another folder."
        raise bad_input(error.filename or folder, cause) from None
