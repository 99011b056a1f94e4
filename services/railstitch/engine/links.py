"""What links mean for the search: limits on waiting, places kept for others, and an order.

A *keeper* is a train that stays on some resource until other trains have done something: links
lead from them to its last operation, its *release*.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from railstitch.engine.problem import Link, Operation, Problem, Train

Place = tuple[int, int]
"""A train and one of its operations."""


class Lead(NamedTuple):
    """If an operation is used, a release comes at least `lag` after it, and not before `time`."""

    lag: int
    time: int


class Links:
    def __init__(self, problem: Problem) -> None:
        self._trains = problem.trains
        self.longest = _longest(problem)
        """How long each operation may last whose wait is limited."""
        rolling = {train for train, _ in self.longest}
        self._detours = {train: _detours(self._trains[train]) for train in rolling}
        self.others = [link for link in problem.links if not self._is_in_longest(link)]
        """The links that say more than that."""
        self.operations: list[Sequence[Operation]] = [each.operations for each in problem.trains]
        """With the least stay of each keeper written in, for when the others are not yet routed."""
        self.awaited: dict[Place, tuple[Place, int]] = {}
        """The release that waits for an operation, and the least time between them."""
        self.after: dict[int, set[int]] = defaultdict(set)
        """For a train: those that it waits for, and that are best routed before it."""
        self._into: dict[int, list[Link]] = defaultdict(list)
        releases = set()
        for link in self.others:
            if link.first_train != link.second_train:
                self._into[link.second_train].append(link)
                if _is_release(self._trains[link.second_train], link.second_operation):
                    releases.add((link.second_train, link.second_operation))
                else:
                    self.after[link.second_train].add(link.first_train)
        for release in sorted(releases):
            self._trace_back(release)

    def _is_in_longest(self, link: Link) -> bool:
        longest = self.longest.get((link.second_train, link.second_operation))
        if longest is None or longest > -link.lag or not _limits_a_wait(self._trains, link):
            return False
        detours = self._detours[link.second_train][link.second_operation]
        return not detours & 1 << link.first_operation

    def _trace_back(self, release: Place) -> None:
        """Go back from train to train, the nearest first, until the keeper itself is reached."""
        keeper, seen = release[0], {release[0]}
        at_once = Lead(0, self._trains[keeper].operations[release[1]].earliest)
        waiting = deque(self._sources(keeper, {release[1]: at_once}).items())
        while waiting:
            train, direct = waiting.popleft()
            if train == keeper:
                self._stay(release, direct)
                return
            if train not in seen:
                seen.add(train)
                leads = _leading_to(self._trains[train].operations, direct)
                self._note(release, train, leads)
                waiting.extend(self._sources(train, leads).items())

    def _sources(self, train: int, leads: Mapping[int, Lead]) -> dict[int, dict[int, Lead]]:
        """By train: the operations whose links surely reach one of these."""
        links: dict[Place, list[Link]] = defaultdict(list)
        for link in self._into[train]:
            if link.second_operation in leads:
                links[link.first_train, link.first_operation].append(link)
        found: dict[int, dict[int, Lead]] = defaultdict(dict)
        for (other, index), own in links.items():
            if _is_unavoidable(self._trains[train], {each.second_operation for each in own}):
                onward = [(each.lag, leads[each.second_operation]) for each in own]
                found[other][index] = _least(Lead(lag + to.lag, to.time) for lag, to in onward)
        return found

    def _note(self, release: Place, train: int, leads: Mapping[int, Lead]) -> None:
        for index, lead in leads.items():
            self.awaited.setdefault((train, index), (release, lead.lag))
        entries = self._trains[train].entries()
        if all(each in leads for each in entries):
            self._raise(release, earliest=min(leads[each].time for each in entries))

    def _stay(self, release: Place, leads: Mapping[int, Lead]) -> None:
        keeper, last = release
        for index, lead in leads.items():
            operation = self._trains[keeper].operations[index]
            is_free = not operation.wait_rate and (keeper, index) not in self.longest
            if is_free and operation.successors == (last,):
                self._raise((keeper, index), duration=lead.lag)

    def _raise(self, place: Place, **least: int) -> None:
        train, index = place
        self.operations[train] = operations = list(self.operations[train])
        raised = {name: max(getattr(operations[index], name), least[name]) for name in least}
        operations[index] = operations[index]._replace(**raised)  # type: ignore[arg-type]


def _limits_a_wait(trains: Sequence[Train], link: Link) -> bool:
    operation = trains[link.second_train].operations[link.second_operation]
    leads_back = (
        link.first_train == link.second_train and link.first_operation in operation.successors
    )
    return leads_back and -link.lag >= operation.duration


def _longest(problem: Problem) -> dict[Place, int]:
    limits: dict[Place, dict[int, int]] = defaultdict(dict)
    for link in problem.links:
        if _limits_a_wait(problem.trains, link):
            limits[link.second_train, link.second_operation][link.first_operation] = -link.lag
    return {
        (train, index): max(by_successor.values())
        for (train, index), by_successor in limits.items()
        if len(by_successor) == len(problem.trains[train].operations[index].successors)
    }


def _detours(train: Train) -> list[int]:
    """For each operation, as bits: those that it leads to by way of others."""
    beyond = [0] * len(train.operations)
    ahead = beyond.copy()
    for index in reversed(range(len(beyond))):
        for successor in train.operations[index].successors:
            beyond[index] |= ahead[successor]
            ahead[index] |= ahead[successor] | 1 << successor
    return beyond


def _is_release(train: Train, index: int) -> bool:
    return not train.operations[index].successors and any(
        index in operation.successors and not all(claim.from_start for claim in operation.claims)
        for operation in reversed(train.operations)
    )


def _is_unavoidable(train: Train, operations: Collection[int]) -> bool:
    """Whether each of the train's paths has one of the operations."""
    ahead = [each for each in train.entries() if each not in operations]
    seen = {*operations, *ahead}
    while ahead:
        successors = train.operations[ahead.pop()].successors
        if not successors:
            return False
        ahead += (each for each in successors if each not in seen)
        seen.update(successors)
    return True


def _least(leads: Iterable[Lead]) -> Lead:
    return Lead(*map(min, zip(*leads, strict=True)))


def _leading_to(operations: Sequence[Operation], direct: Mapping[int, Lead]) -> dict[int, Lead]:
    """These leads, and those of the operations from which every path has one of them."""
    leads: dict[int, Lead] = {}
    for index in range(max(direct), -1, -1):
        operation, lead = operations[index], direct.get(index)
        if lead is None and operation.successors and all(map(leads.get, operation.successors)):
            onward = _least(leads[each] for each in operation.successors)
            lead = onward._replace(lag=operation.duration + onward.lag)
        if lead is not None:
            leads[index] = lead._replace(time=max(lead.time, operation.earliest + lead.lag))
    return leads
