"""The units that files count in, and the tidiest way to write an amount in one."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from railstitch.model.units import KILOMETRE, METRE, MILE, Units

_FEET_IN_A_MILE = 5280
_MOST_DECIMALS = 20


class Unit(NamedTuple):
    suffix: str
    """Ends the name of a column that counts in it."""
    size: Fraction
    """In the model's units."""
    system: Units


MILES = Unit("mi", Fraction(MILE), Units.IMPERIAL)
FEET = Unit("ft", Fraction(MILE, _FEET_IN_A_MILE), Units.IMPERIAL)
KILOMETRES = Unit("km", Fraction(KILOMETRE), Units.METRIC)
METRES = Unit("m", Fraction(METRE), Units.METRIC)
MPH = Unit("mph", Fraction(MILE, KILOMETRE), Units.IMPERIAL)
KMH = Unit("kmh", Fraction(1), Units.METRIC)

DISTANCES = (MILES, FEET, KILOMETRES, METRES)
LONG_DISTANCES = (MILES, KILOMETRES)
SHORT_DISTANCES = (FEET, METRES)
SPEEDS = (MPH, KMH)


def tidy(amount: float, size: Fraction | int) -> Decimal:
    """The amount in units of this size, with the fewest decimals that read back as the same."""
    exact = Fraction(amount) / size
    for decimals in range(_MOST_DECIMALS + 1):
        digits = round(exact * 10**decimals)
        if _reads_as(Fraction(digits, 10**decimals) * size, amount):
            break
    return Decimal(digits).scaleb(-decimals)


def _reads_as(written: Fraction, amount: float) -> bool:
    return (round(written) if isinstance(amount, int) else float(written)) == amount
