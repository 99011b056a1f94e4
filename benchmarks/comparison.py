"""The tables that hold the methods against each other, from the records of their runs alone."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from benchmarks.plan_runs import PlanRecord
from benchmarks.tables import figure, footnote, geometric_mean, largest, mean, share, table
from railstitch.model.outcome import Method

Item = TypeVar("Item")

_DECIMALS = 3
_LEAST_LOSS = 1 + 0.5 * 10**-_DECIMALS
"""The smallest ratio that does not print as 1."""


class _Pair(NamedTuple):
    """A run of `negotiate`, and another method's on the same input with the same seed."""

    own: PlanRecord
    other: PlanRecord

    @property
    def ratio(self) -> float | None:
        """None unless both have a plan."""
        if self.own.cost is None or self.other.cost is None:
            return None
        if not self.other.cost:
            return math.inf if self.own.cost else 1.0
        return self.own.cost / self.other.cost

    def is_lost(self, least: float) -> bool:
        if self.ratio is None:
            return self.other.cost is not None
        return self.ratio > least


def comparison(records: Sequence[PlanRecord]) -> Iterator[str]:
    """Blocks of Markdown. Runs with different time limits are never mixed."""
    for own in _grouped(records, lambda record: record.time_limit):
        central, classic = _pairs(own, Method.CENTRAL), _pairs(own, Method.CLASSIC)
        corridors = [record for record in own if not record.is_displib]
        families = _grouped(central, lambda pair: (pair.own.family, pair.own.cut_into))
        sections = {
            "negotiate / central": [_family_row(pairs) for pairs in families],
            "Corridors": [_case_row(each) for each in _grouped(corridors, lambda r: r.input)],
            "Losses to central": _losses(central, _LEAST_LOSS),
            "Losses to classic": _losses(classic, 1.0),
        }
        for title, rows in sections.items():
            if rows:
                yield from (f"## {title}, {own[0].time_limit:g} s", table(rows))
    if unplanned := [record for record in records if record.cost is None]:
        yield "## Runs without a plan"
        yield "\n".join(f"- {title_of(each)}: {each.fault or each.status}" for each in unplanned)
    yield footnote(
        sorted({record.seed for record in records}),
        "; ".join(dict.fromkeys(record.machine for record in records)),
        ", ".join(dict.fromkeys(record.commit for record in records)),
    )


def title_of(record: PlanRecord) -> str:
    cut = "" if record.cut_into is None else f" in {record.cut_into} areas"
    return f"{record.input}{cut}, {record.method}, seed {record.seed}"


def _family_row(pairs: Sequence[_Pair]) -> dict[str, str]:
    own = [pair.own for pair in pairs]
    return {
        "family": own[0].family,
        "areas": _areas(own),
        "inputs": figure(len({record.input for record in own})),
        "both planned": share(pair.ratio is not None for pair in pairs),
        "geometric mean": _mean_ratio(pairs),
        "worst": figure(largest(pair.ratio for pair in pairs), _DECIMALS),
        "first plan, s": figure(largest(record.first_plan_seconds for record in own), 2),
    }


def _case_row(records: Sequence[PlanRecord]) -> dict[str, str]:
    runs = {method: [each for each in records if each.method == method] for method in Method}
    return {
        "input": records[0].input,
        "planned": share(record.cost is not None for record in records),
        **{method.value: figure(mean(each.cost for each in runs[method])) for method in Method},
        "negotiate / central": _mean_ratio(_pairs(records, Method.CENTRAL)),
        "negotiate / classic": _mean_ratio(_pairs(records, Method.CLASSIC)),
        "classic, s": figure(largest(each.seconds for each in runs[Method.CLASSIC]), 1),
        "classic's iterations": figure(mean(each.rounds for each in runs[Method.CLASSIC])),
    }


def _losses(pairs: Sequence[_Pair], least: float) -> list[dict[str, str]]:
    """Each input on which `negotiate` lost with any seed, the worst first."""
    inputs = _grouped(pairs, lambda pair: (pair.own.input, pair.own.cut_into))
    lost = [each for each in inputs if any(pair.is_lost(least) for pair in each)]
    lost.sort(key=lambda each: -(geometric_mean(pair.ratio for pair in each) or math.inf))
    return [
        {
            "input": each[0].own.input,
            "areas": _areas([pair.own for pair in each]),
            "seeds lost": share(pair.is_lost(least) for pair in each),
            "negotiate": figure(mean(pair.own.cost for pair in each)),
            each[0].other.method: figure(mean(pair.other.cost for pair in each)),
            "geometric mean": _mean_ratio(each),
            "worst": figure(largest(pair.ratio for pair in each), _DECIMALS),
        }
        for each in lost
    ]


def _pairs(records: Sequence[PlanRecord], method: Method) -> list[_Pair]:
    """`central` has a DISPLIB problem uncut, so one run of it serves every number of areas."""
    runs = {record.run: record for record in records}
    pairs = []
    for own in records:
        cut_into = None if method is Method.CENTRAL else own.cut_into
        other = runs.get(own.run._replace(method=method, cut_into=cut_into))
        if own.method == Method.NEGOTIATE and other is not None:
            pairs.append(_Pair(own, other))
    return pairs


def _mean_ratio(pairs: Iterable[_Pair]) -> str:
    return figure(geometric_mean(pair.ratio for pair in pairs), _DECIMALS)


def _areas(records: Sequence[PlanRecord]) -> str:
    """A layout may allow fewer areas than were asked for."""
    made = sorted({record.areas for record in records if record.areas is not None})
    listed, asked = ", ".join(map(str, made)), records[0].cut_into
    if asked is None:
        return listed
    return str(asked) if made in ([], [asked]) else f"{asked} (made {listed})"


def _grouped(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())
