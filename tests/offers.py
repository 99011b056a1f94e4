"""Real schedules in the master's terms."""

from railstitch.model.clauses import ZERO, Offer


def offer_of(points, schedule):
    """The offer that a schedule of a piece keeps. A meter that is not passed reads as free."""
    values = {ZERO: 0} | {point: meter.free for point, meter in points.meters.items()}
    tracks, instants = {}, {}
    for leg, path in enumerate(schedule):
        if leg in points.charges:
            values[points.charges[leg]] = points.charged(leg, path)
        for point, step in points.steps(leg, path):
            values[point] = path[step].time
            if point in points.tracks:
                tracks[point] = points.tracks[point][path[step].operation]
                instants[point] = path[step].time, path[step].order, point
    orders = {gate: order for order, gate in enumerate(sorted(instants, key=instants.get))}
    return Offer(values, tracks, orders)


def broken(clauses, offer):
    return [clause for clause in clauses if not any(map(offer.meets, clause.conditions))]
