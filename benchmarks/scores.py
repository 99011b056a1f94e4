"""What the records of DISPLIB runs add up to."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from benchmarks.instances import Instance
from benchmarks.records import Record
from benchmarks.solvers import SOLVERS
from benchmarks.tables import geometric_mean, known, ratio


class Entrant(NamedTuple):
    solver: str
    time_limit: float | None

    def __str__(self) -> str:
        return self.solver if self.time_limit is None else f"{self.solver}, {self.time_limit:g} s"


@dataclass(frozen=True)
class Score:
    """One entrant's runs on one instance, one for each seed."""

    instance: Instance
    records: Sequence[Record]

    @property
    def costs(self) -> list[float]:
        return known(record.cost for record in self.records)

    @property
    def ratios(self) -> list[float]:
        """Of cost to best known, where both exist and the best is not 0."""
        return known(ratio(cost, self.instance.best) for cost in self.costs)

    @property
    def ratio(self) -> float | None:
        return geometric_mean(self.ratios)

    @property
    def is_planned(self) -> bool:
        return len(self.costs) == len(self.records)

    @property
    def is_proven(self) -> bool:
        return all(record.status in ("optimal", "infeasible") for record in self.records)

    @property
    def reaches_best(self) -> bool:
        best = self.instance.best
        return best is not None and self.is_planned and max(self.costs) <= best

    @property
    def median_cost(self) -> float:
        """No plan is worse than any."""
        return statistics.median(math.inf if r.cost is None else r.cost for r in self.records)


def scores_of(
    instances: Sequence[Instance], records: Iterable[Record]
) -> dict[Entrant, list[Score]]:
    """Entrants stand in the order of `SOLVERS` and then of their limits."""
    runs: dict[Entrant, dict[str, list[Record]]] = defaultdict(lambda: defaultdict(list))
    for record in records:
        runs[Entrant(record.solver, record.time_limit)][record.instance].append(record)
    return {
        entrant: [Score(i, runs[entrant][i.name]) for i in instances if i.name in runs[entrant]]
        for solver in SOLVERS
        for entrant in sorted(each for each in runs if each.solver == solver)
    }


def by_family(scores: Iterable[Score]) -> dict[str, list[Score]]:
    families = defaultdict(list)
    for score in scores:
        families[score.instance.family].append(score)
    return families


def held_against(ours: Iterable[Score], theirs: Iterable[Score]) -> dict[str, bool]:
    """For each instance that both ran: whether we have a plan, and they have no cheaper one."""
    rivals = {score.instance.name: score.median_cost for score in theirs}
    return {
        name: score.median_cost < math.inf and score.median_cost <= rivals[name]
        for score in ours
        if (name := score.instance.name) in rivals
    }


def faults_of(instance: Instance, records: Sequence[Record]) -> Iterator[str]:
    """Runs that failed, and claims that a known plan or optimum refutes."""
    least = min(known([instance.best, *(record.cost for record in records)]), default=math.inf)
    for record in records:
        run = f"{instance.name}, {Entrant(record.solver, record.time_limit)}, seed {record.seed}"
        if record.fault is not None:
            yield f"{run}: {' '.join(record.fault.split())}"
        if record.bound is not None and record.bound > least:
            yield f"{run}: the bound {record.bound:,.0f} is above a known cost, {least:,}"
        if record.status == "infeasible" and least < math.inf:
            yield f"{run}: called infeasible, but a plan is known that costs {least:,}"
        if instance.is_optimum and record.cost is not None and record.cost < (instance.best or 0):
            yield f"{run}: the cost {record.cost:,} is below the listed optimum, {instance.best:,}"
