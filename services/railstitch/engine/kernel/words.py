"""The packed words in which an area is asked to try moves. Importing this does not import numba.

A request is a run of commands, each a code and its arguments. Times are in ticks. A *gate* is one
end of one leg: twice the leg's number, plus 1 for its exit. A *path* is a number that the area gave
with a way out. Only crossings, costs and such numbers leave the area, never a track or a route.
"""

# Commands, with their arguments and what they add to the reply.
BEGIN = 0
"""slot: start a trial from the agreed plan."""
RESUME = 1
"""slot: go on with one. The agreed plan must not have changed since it began."""
CUT = 2
"""leg, after, until: take out what the leg starts between two times."""
PATCH = 3
"""path: change a leg's whole path where this one differed from the agreed plan."""
LAY = 4
"""path: go on from where the leg's path ends."""
FLOOR = 5
"""gate, time: the neighbour cannot make the crossing sooner."""
OFFER = 6
"""leg, refuges, most ways, margin, tolerance, push weight, dither, count, and that many ways in
(none: from where the leg's path ends). Ends the trial. Replies with a count and so many ways."""
REPORT = 7
"""Put the trial aside. Replies with how it stands, the area's cost, a count, and for each gate
that may have changed: the gate, its track, its time, and the earliest that the area allows."""
KEEP = 8
"""The trial becomes the agreed plan."""
BEST = 9
"""The agreed plan is the best so far."""
SUGGEST = 10
"""count. Replies with so many moves: after, until, a count, and that many legs."""
CLOSE_UP = 11
"""Let the trains that waited for what was taken out start sooner."""
INSIDE = 12
"""attempts, temperature: try moves inside the area. Replies with a count, and for so many that
look good: by how much the cost may rise, a count, and that many paths."""
DELAYS = 13
"""Replies with the cost of the delay that arises in the area, and then for each leg with what it
is charged beyond the least."""
MEND = 14
"""If the trial deadlocks in this area, route the train that it has moved round the place."""

SIZES = (2, 2, 4, 2, 2, 3, 9, 1, 1, 1, 2, 1, 3, 1, 1)
"""The words in each command, by its code. An offer's ways come on top."""

MOST_LEGS_A_MOVE = 8

GATE_SIZE = 4
"""The words for each gate in a report."""

# How a trial stands.
DONE = 0
DEADLOCK = 1
TOO_LATE = 2
GAVE_UP = 3

# The words of a way: a train ready to cross.
WAY_TRACK = 0
"""Which of the boundary's tracks, or ENDS_HERE."""
WAY_TIME = 1
WAY_COST = 2
WAY_LEAVE_BY = 3
"""Crossing later pushes another train."""
WAY_LEAVE_LIMIT = 4
WAY_BLOCKER_TIME = 5
WAY_BLOCKER_RATE = 6
WAY_PATH = 7
WAY_ORIGIN = 8
"""Which of the ways in it comes from."""
WAY_ENTRY_TIME = 9
WAY_IS_CHANGE = 10
"""Whether its path differs from the agreed plan."""
WAY_SIZE = 11

ENDS_HERE = -1

THOUSANDTHS = 1000
"""Ways' costs and rates, and push weights, are counted in these."""
