"""The service day's clock, which runs on past 24:00."""

from railstitch.model.units import HOUR, MINUTE

DAY = 24 * HOUR


def clock_text(time: int) -> str:
    """As in 25:10, or 08:00:30 where there are seconds."""
    hours, rest = divmod(abs(time), HOUR)
    minutes, seconds = divmod(rest, MINUTE)
    text = f"{'-' if time < 0 else ''}{hours:02}:{minutes:02}"
    return f"{text}:{seconds:02}" if seconds else text
