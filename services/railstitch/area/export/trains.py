"""One train's operations as DISPLIB's, which give up resources only some time after they end.

An operation with a claim that ends some time after its *start* becomes two: a first part of no
duration, which holds that claim with the time as its release, and then the rest. A train that
lingers in the first part only keeps others away for longer, so the best plans are the same.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from railstitch.area.export.costs import TrainCosts
from railstitch.engine.problem import Claim, Cost, Train
from railstitch.model.displib import DisplibOperation, ResourceUse


class ExportedTrain:
    """`held` are the resources that it has from time 0. Costs are at the engine's scale."""

    def __init__(
        self, train: Train, costs: TrainCosts, names: Sequence[str], held: Iterable[int]
    ) -> None:
        self._train, self._costs, self._names = train, costs, names
        self.operations: list[DisplibOperation] = []
        self.costs: list[tuple[int, Cost]] = []
        """Each with its operation."""
        self.origins: dict[int, int] = {}
        """For each operation with which one of the engine's starts, that one."""
        self._coming: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        """By the engine's operation and the detour to it: the operations that lead there."""
        uses = self._uses((resource, 0) for resource in held)
        entry = self._add((), resources=uses, latest=0 if uses else None)
        self._lead_on([entry], train.entries())
        lasts = [each for index in range(len(train.operations)) for each in self._export(index)]
        self._add(lasts)

    def _export(self, index: int) -> list[int]:
        """Gives the operations that the exit follows."""
        operation = self._train.operations[index]
        lasting = [claim for claim in operation.claims if not claim.from_start]
        uses = self._uses((claim.resource, claim.end) for claim in lasting)
        if operation.successors and len(lasting) < len(operation.claims):
            firsts = self._firsts(index, 0, self._uses(map(_in_first_part, operation.claims)))
            lasts = [self._add(firsts, operation.duration, uses)]
        else:
            uses = self._uses((claim.resource, claim.end) for claim in operation.claims)
            lasts = self._firsts(index, operation.duration, uses)
        self._lead_on(lasts, operation.successors)
        return [] if operation.successors else lasts

    def _firsts(self, index: int, duration: int, uses: tuple[ResourceUse, ...]) -> list[int]:
        """A copy for each window of its cost, and for each price of coming there."""
        firsts = []
        for detour, before in self._coming.pop(index).items():
            for earliest, latest, base, terms in self._costs.curves[index].windows:
                first = self._add(before, duration, uses, earliest, latest)
                fixed = (Cost(0, step=base + detour),) if base + detour else ()
                self.costs += ((first, cost) for cost in (*fixed, *terms))
                self.origins[first] = index
                firsts.append(first)
        return firsts

    def _lead_on(self, lasts: Sequence[int], choices: Sequence[int]) -> None:
        for each in choices:
            self._coming[each][self._costs.detour(choices, each)] += lasts

    def _add(
        self,
        before: Iterable[int],
        duration: int = 0,
        resources: tuple[ResourceUse, ...] = (),
        earliest: int = 0,
        latest: int | None = None,
    ) -> int:
        index, operations = len(self.operations), self.operations
        for each in before:
            operations[each] = replace(
                operations[each], successors=(*operations[each].successors, index)
            )
        operations.append(
            DisplibOperation(
                min_duration=duration,
                successors=(),
                start_lb=earliest,
                start_ub=latest,
                resources=resources,
            )
        )
        return index

    def _uses(self, releases: Iterable[tuple[int, int]]) -> tuple[ResourceUse, ...]:
        longest: dict[int, int] = {}
        for resource, release in releases:
            longest[resource] = max(release, longest.get(resource, 0))
        return tuple(ResourceUse(self._names[each], release) for each, release in longest.items())


def _in_first_part(claim: Claim) -> tuple[int, int]:
    return claim.resource, claim.end if claim.from_start else 0
