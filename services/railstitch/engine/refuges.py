"""Refuges: operations where a train can stand while others get past."""

from railstitch.engine.problem import Problem, Train


def refuges(problem: Problem) -> list[bool]:
    """For each operation, train after train: is there a way round all that it holds?

    There is a way round a resource if some train that might use it can do without.
    """
    avoidable = 0
    for train in problem.trains:
        avoidable |= _avoidable(train)
    return [
        all(avoidable >> claim.resource & 1 for claim in operation.claims if not claim.from_start)
        for train in problem.trains
        for operation in train.operations
    ]


def _avoidable(train: Train) -> int:
    """As a set of bits, the resources that are on some of the train's paths but not on all."""
    needed = [0] * len(train.operations)
    possible = 0
    for index in reversed(range(len(train.operations))):
        operation = train.operations[index]
        own = sum(1 << claim.resource for claim in operation.claims)
        possible |= own
        onward = -1 if operation.successors else 0
        for successor in operation.successors:
            onward &= needed[successor]
        needed[index] = own | onward
    always = -1
    for entry in train.entries():
        always &= needed[entry]
    return possible & ~always
