"""Cut and joined again, any DISPLIB train has the paths that it had, and no others."""

import random

from railstitch.area.displib.cutting import cut
from railstitch.area.displib.problem import to_problem
from railstitch.area.loading import load_source
from railstitch.formats.displib_parts import write_parts
from railstitch.model.displib import DelayTerm, Displib, DisplibOperation, ResourceUse
from tests.area.central import Central


def tangled_problem(rng):
    """Trains wander up and down a line, skip operations, and hold several resources or none."""
    trains = tuple(tangled_train(rng, rng.randint(1, 10)) for _ in range(3))
    objective = (
        DelayTerm(train=train, operation=rng.randrange(len(operations)), coeff=rng.randint(1, 9))
        for train, operations in enumerate(trains)
    )
    return Displib(trains=trains, objective=tuple(objective))


def tangled_train(rng, count):
    successors = [set() for _ in range(count)]
    for index in range(1, count):
        successors[max(0, index - rng.choice((1, 1, 1, 2)))].add(index)
        successors[index - 1].add(min(count - 1, index + rng.choice((0, 0, 0, 1))))
    place, operations = rng.randrange(12), []
    for index in range(count):
        place += rng.choice((-1, 0, 1, 2, 3))
        uses = (ResourceUse(f"r{place + n}", 2) for n in range(rng.choice((0, 1, 1, 1, 1, 2))))
        operations.append(
            DisplibOperation(
                min_duration=rng.randrange(5),
                successors=tuple(sorted(successors[index])),
                start_lb=index,
                start_ub=rng.choice((None, 100)),
                resources=tuple(uses),
            )
        )
    return tuple(operations)


def paths_by_train(problem):
    def described(operation):
        held = [(problem.resources[c.resource].split()[0], c.end) for c in operation.claims]
        return repr(operation._replace(successors=(), claims=held))

    def paths(train, index):
        operation = train.operations[index]
        rest = [path for each in operation.successors for path in paths(train, each)]
        return [[described(operation), *path] for path in rest or [[]]]

    return {
        train.name: sorted(path for entry in train.entries() for path in paths(train, entry))
        for train in problem.trains
    }


def test_joining_undoes_cutting(tmp_path):
    crossings = 0
    for seed in range(40):
        whole = tangled_problem(random.Random(seed))
        cutting, folder = cut(whole, 2 + seed % 4), tmp_path / str(seed)
        write_parts(cutting.chart, cutting.parts, folder)
        desks = Central({area: load_source(folder / area) for area in cutting.parts}, cutting.chart)
        crossings += desks.journeys.crossing_count

        assert paths_by_train(desks.problem) == paths_by_train(to_problem(whole)), seed
    assert crossings > 50
