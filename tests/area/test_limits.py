import pytest

from railstitch.area.alone import plan_displib
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from railstitch.model.errors import InputError
from railstitch.model.outcome import Options


def one_train(start, duration, coeff):
    run = DisplibOperation(
        min_duration=duration, successors=(1,), start_lb=start, resources=(ResourceUse("r"),)
    )
    end = DisplibOperation(min_duration=0, successors=())
    return Displib(trains=((run, end),), objective=(DelayTerm(train=0, operation=1, coeff=coeff),))


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (one_train(start=2 * 10**11, duration=10**12, coeff=1), "times could add up"),
        (one_train(start=1_700_000_000, duration=1, coeff=10**10), "costs could grow"),
    ],
)
def test_numbers_that_the_engine_cannot_count_are_bad_input(problem, cause):
    with pytest.raises(InputError, match=cause):
        plan_displib(problem, Options())


def test_large_numbers_within_the_limits_are_counted_exactly():
    outcome = plan_displib(one_train(start=1_700_000_000, duration=1, coeff=10**9), Options())

    assert outcome.objective == 1_700_000_001 * 10**9
