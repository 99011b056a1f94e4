"""Claims that others cover are left out, and the same trains still clash."""

from itertools import combinations

from railstitch.area.railway import source
from railstitch.area.railway.thinning import thin_claims
from railstitch.engine.problem import Claim, Operation
from railstitch.synthetic.station.example import station


def route(*held):
    """Each resource is taken at once, and held until its time."""
    claims = tuple(Claim(resource, 0, until, from_start=True) for resource, until in held)
    return [Operation(60, claims=claims)]


def left_of(*trains, closed=()):
    thin_claims(trains, set(closed))
    return [[claim.resource for claim in only.claims] for (only,) in trains]


def test_routes_that_run_together_keep_only_the_last_circuit_that_they_share():
    one, other = route((0, 10), (1, 20), (2, 30)), route((0, 10), (1, 20), (3, 30))

    assert left_of(one, other) == [[1, 2], [1, 3]]


def test_opposing_routes_keep_both_ends():
    east, west = route((0, 10), (1, 30)), route((1, 10), (0, 30))

    assert left_of(east, west) == [[0, 1], [1, 0]]


def test_a_claim_on_what_may_be_closed_stays():
    assert left_of(route((0, 10), (1, 20)), closed={0}) == [[0, 1]]


def clashing_offsets(one, other, waits):
    """How much later the other operation may not start, if they last so long beyond their least."""
    held = [
        {
            claim.resource: (
                claim.begin,
                claim.end + (0 if claim.from_start else each.duration + w),
            )
            for claim in each.claims
        }
        for each, w in zip((one, other), waits, strict=True)
    ]
    return {
        offset
        for resource in held[0].keys() & held[1].keys()
        for offset in range(
            held[0][resource][0] - held[1][resource][1] + 1,
            held[0][resource][1] - held[1][resource][0],
        )
    }


def test_any_two_of_the_stations_operations_clash_at_the_same_times_as_before(monkeypatch):
    def operations():
        railway = source.RailwaySource(station(20).areas["Central"])
        trains = railway.piece(railway.own_terms()).problem.trains
        return [each for train in trains for each in train.operations]

    thinned = operations()
    monkeypatch.setattr(source, "thin_claims", lambda *_: None)
    whole = operations()

    assert sum(len(each.claims) for each in thinned) < 0.7 * sum(len(each.claims) for each in whole)
    alike = {(b.duration, b.claims): (a, b) for a, b in zip(thinned, whole, strict=True)}
    for (one, one_before), (other, other_before) in combinations(alike.values(), 2):
        for waits in ((0, 0), (45, 0), (0, 45)):
            before = clashing_offsets(one_before, other_before, waits)
            assert clashing_offsets(one, other, waits) == before
