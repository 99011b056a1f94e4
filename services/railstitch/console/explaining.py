"""Why the lines run as they do: the holds' reasons, and where the desks first disagreed."""

from collections.abc import Callable, Sequence

from railstitch.area.account.wording import hold_text
from railstitch.console.graph_shapes import HoldView, MismatchView, Side
from railstitch.model.holds import Cause, Hold
from railstitch.model.outcome import Mismatch
from railstitch.model.plan import Crossing


def hold_views(holds: Sequence[Hold]) -> list[HoldView]:
    """A chain of causes ends where it leaves the holds that are given."""
    indices = {hold.number: index for index, hold in enumerate(holds)}
    return [
        HoldView(
            train=hold.train,
            start=hold.start,
            end=hold.end,
            is_meet=hold.cause in (Cause.MEET, Cause.PASS),
            other=hold.by_train,
            why=hold.why,
            text=hold_text(hold),
            because=None if hold.because is None else indices.get(hold.because),
        )
        for hold in holds
    ]


def mismatch_view(
    mismatch: Mismatch, boundary: str, height: Callable[[Crossing, str], float]
) -> MismatchView:
    """`height` gives the y of a crossing in one of its two areas."""

    def side(crossing: Crossing, area: str) -> Side:
        return Side(area=area, time=crossing.time, track=crossing.track, y=height(crossing, area))

    sent, expected = mismatch.sent, mismatch.expected
    return MismatchView(
        train=sent.train,
        boundary=boundary,
        sent=side(sent, sent.from_area),
        expected=side(expected, expected.to_area),
    )
