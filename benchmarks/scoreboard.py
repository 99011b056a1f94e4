"""The tables of the DISPLIB benchmark."""

from collections.abc import Iterator, Mapping, Sequence

from benchmarks.instances import Instance
from benchmarks.records import Record
from benchmarks.scores import Entrant, Score, by_family, held_against, scores_of
from benchmarks.solvers import CPSAT, EXACT, RAILSTITCH
from benchmarks.tables import (
    MISSING,
    figure,
    footnote,
    geometric_mean,
    largest,
    mean,
    megabytes,
    share,
    table,
)

_ALL = "**all**"
_PROVERS = (EXACT, CPSAT)
_LEGEND = """\
A ratio is cost / best known. Means of ratios are geometric, over the instances that got a plan and
whose best is not 0. Over several seeds, cost and bound are means; times, memory and "worst" are the
largest; and an instance counts as planned, at best or proven only if it is with every seed."""


def scoreboard(instances: Sequence[Instance], records: Sequence[Record]) -> Iterator[str]:
    """Markdown, block by block."""
    scores = scores_of(instances, records)
    for entrant, own in scores.items():
        proves = entrant.solver in _PROVERS
        families = {**by_family(own), _ALL: own}
        yield f"## {entrant}"
        yield table([_instance_row(score, proves) for score in own])
        yield table([_family_row(name, each, proves) for name, each in families.items()])
    yield "## Summary"
    if len(scores) > 1:
        yield table(_side_by_side(instances, scores))
    yield from _against_cpsat(scores)
    yield _LEGEND
    yield _checks(records)
    yield footnote(
        sorted({record.seed for record in records if record.time_limit is not None} or {0}),
        "; ".join(dict.fromkeys(record.machine for record in records)),
        "; ".join(dict.fromkeys(record.commit for record in records)),
    )


def _instance_row(score: Score, proves: bool) -> dict[str, str]:
    records = score.records
    row = {
        "instance": score.instance.name,
        "operations": figure(records[0].operations),
        "best known": figure(score.instance.best),
        "cost": _cost(score),
        "ratio": figure(score.ratio, 3),
        **_effort(records),
    }
    if proves:
        row["bound"] = figure(mean(record.bound for record in records))
        row["proven"] = "yes" if score.is_proven else "no"
        row["time, s"] = figure(largest(record.seconds for record in records), 2)
    return row


def _cost(score: Score) -> str:
    statuses = {record.status for record in score.records}
    if not score.costs:
        return next((each for each in ("failed", "infeasible") if each in statuses), "no plan")
    planned = share(record.cost is not None for record in score.records)
    return figure(mean(score.costs)) + ("" if score.is_planned else f" ({planned} seeds)")


def _effort(records: Sequence[Record]) -> dict[str, str]:
    return {
        "first plan, s": figure(largest(record.first_plan_seconds for record in records), 2),
        "peak MB": megabytes(largest(record.peak_bytes for record in records)),
    }


def _family_row(family: str, scores: Sequence[Score], proves: bool) -> dict[str, str]:
    worst = max(((max(s.ratios), s.instance.name) for s in scores if s.ratios), default=None)
    row = {
        "family": family,
        "planned": share(score.is_planned for score in scores),
        "at best or below": share(score.reaches_best for score in scores),
        "mean ratio": figure(geometric_mean(score.ratio for score in scores), 3),
        "worst": MISSING if worst is None else f"{figure(worst[0], 3)} ({worst[1]})",
        "cost where best is 0": _costs_over_zero(scores) or MISSING,
        **_effort([record for score in scores for record in score.records]),
    }
    if proves:
        row["proven"] = share(score.is_proven for score in scores)
    return row


def _costs_over_zero(scores: Sequence[Score]) -> str:
    return "; ".join(_cost(score) for score in scores if score.instance.best == 0)


def _side_by_side(
    instances: Sequence[Instance], scores: Mapping[Entrant, Sequence[Score]]
) -> list[dict[str, str]]:
    rows = []
    for family in (*dict.fromkeys(instance.family for instance in instances), _ALL):
        row = {"mean ratio": family}
        for entrant, own in scores.items():
            row[str(entrant)] = _in_brief([s for s in own if family in (s.instance.family, _ALL)])
        rows.append(row)
    return rows


def _in_brief(scores: Sequence[Score]) -> str:
    planned = [score.is_planned for score in scores]
    brief = figure(geometric_mean(score.ratio for score in scores), 3)
    if brief == MISSING and (costs := _costs_over_zero(scores)):
        return f"cost {costs}"
    return brief if all(planned) else f"{brief} ({share(planned)} planned)"


def _against_cpsat(scores: Mapping[Entrant, Sequence[Score]]) -> Iterator[str]:
    ours = min((each for each in scores if each.solver == RAILSTITCH), default=None)
    theirs = max((each for each in scores if each.solver == CPSAT), default=None)
    if ours is None or theirs is None:
        return
    held = held_against(scores[ours], scores[theirs])
    lost = ", ".join(name for name, is_held in held.items() if not is_held)
    yield (
        f"On {sum(held.values())} of {len(held)} instances, {ours} has a plan that {theirs} "
        f"does not beat, by the median over seeds.{f' Not on: {lost}.' if lost else ''}"
    )


def _checks(records: Sequence[Record]) -> str:
    outside = [record.checked_outside for record in records if record.cost is not None]
    return f"Plans that passed the check: {len(outside)}. Also an outside checker: {sum(outside)}."
