"""The units that the model counts in. Files use others; `formats` converts.

Times are whole seconds since 1970-01-01 UTC and durations are whole seconds. Lengths are whole
millimetres, so that miles and feet add up exactly. Speeds are km/h. Money is in hundredths of the
railway's cost unit, and rates are hundredths an hour.
"""

from enum import StrEnum

MINUTE = 60
HOUR = 3600

METRE = 1000
KILOMETRE = 1_000_000
MILE = 1_609_344

CENTS = 100

COST_SCALE = CENTS * HOUR
"""A rate times seconds is a whole number; this many of those make one cost unit."""


class Units(StrEnum):
    """How a railway writes distances and speeds."""

    METRIC = "metric"
    IMPERIAL = "imperial"
