"""Planning options on the wire. They come from callers, so they are checked."""

from collections.abc import Iterator

from railstitch.model.errors import InputError, Mistake
from railstitch.model.outcome import LARGEST_SEED, LONGEST_TIME_LIMIT, Method, Options
from railstitch.v1 import outcome_pb2 as wire
from railstitch.wire.enums import Pairing

METHODS = Pairing(Method, wire.Method, "METHOD")


def options_to_wire(options: Options) -> wire.Options:
    return wire.Options(
        method=METHODS.to_wire(options.method),
        time_limit=options.time_limit,
        seed=options.seed,
        exact=options.exact,
    )


def options_from_wire(options: wire.Options) -> Options:
    """Fills in what was left out. Raises InputError for values that cannot be used."""
    if mistakes := list(_mistakes(options)):
        raise InputError(mistakes)
    usual = Options()
    return Options(
        method=METHODS.from_wire(options.method) if options.method else usual.method,
        time_limit=options.time_limit if options.HasField("time_limit") else usual.time_limit,
        seed=options.seed,
        exact=options.exact,
    )


def _mistakes(options: wire.Options) -> Iterator[Mistake]:
    if options.method and not METHODS.knows(options.method):
        known = " or ".join(f"METHOD_{method.name}" for method in Method)
        yield Mistake("options.method", f"there is no method {options.method}. Use {known}.")
    if options.HasField("time_limit") and not 0 < options.time_limit <= LONGEST_TIME_LIMIT:
        yield Mistake(
            "options.time_limit",
            f"it is {options.time_limit:g}. Give seconds above 0, at most {LONGEST_TIME_LIMIT}.",
        )
    if not 0 <= options.seed <= LARGEST_SEED:
        yield Mistake("options.seed", f"it is {options.seed}. Give 0 to {LARGEST_SEED}.")
