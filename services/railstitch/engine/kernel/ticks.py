"""How the kernel counts time. Importing this does not import numba.

A handover takes one tick, so two trains cannot exchange resources in an instant, and sorting by
tick gives a valid order of events. A second has more ticks than a chain of handovers can use up;
if one ever did, the plan would be a second late, not wrong.
"""

TICK_BITS = 20
TICKS = 1 << TICK_BITS
FOREVER = 1 << 60
NO_LATEST = FOREVER // 2
NONE = -1
