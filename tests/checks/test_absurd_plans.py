"""Whatever a plan says, the check gives a verdict."""

from random import Random

from railstitch.checks.corridor import check_corridor
from railstitch.model.plan import Movement, Passage, Plan, WorkDone
from railstitch.model.trains import WorkKind
from tests.railways import START
from tests.rules.odd_rules import odd_rules_corridor


def nonsense(rng, area, leg):
    """Tracks and times at random, with a liking for the tracks that the leg's rules name."""
    named = [leg.starts_on, leg.ends_on, leg.position and leg.position.track]
    named += (track for call in leg.calls for track in sorted(call.tracks))
    tracks = [*area.tracks, *filter(None, named * 5)]
    track, passages = leg.starts_on or rng.choice(tracks), []
    for _ in range(rng.randint(1, 8)):
        enter, arrive, leave = (START + rng.randint(-50, 900) for _ in range(3))
        work = (WorkDone(kind=rng.choice(list(WorkKind)), start=arrive, end=leave),)
        passages.append(
            Passage(
                track=track,
                enter=enter,
                arrive=arrive,
                leave=leave,
                work=work * (rng.random() < 0.2),
                stops=rng.random() < 0.2,
                speed_limit=rng.choice((None, None, 0.0, *(o.speed for o in area.slow_orders))),
            )
        )
        track = track if rng.random() < 0.3 else rng.choice(tracks)
    return Movement(train=leg.train, area=area.id, passages=tuple(passages))


def test_a_plan_of_nonsense_is_refused_in_whole_sentences():
    for seed in range(20):
        railway, rng = odd_rules_corridor(seed), Random(seed)
        legs = [(area, leg) for area in railway.areas.values() for leg in area.legs]
        for _ in range(3):
            movements = tuple(nonsense(rng, *each) for each in legs if rng.random() < 0.9)

            verdict = check_corridor(railway, Plan(movements=movements))

            assert not verdict.ok
            assert verdict.cost >= 0
            assert all(fault.trains and str(fault).endswith(".") for fault in verdict.faults)
