"""A problem's links laid out in the kernel's tables."""

from collections import defaultdict

import numpy as np

from railstitch.engine.kernel import tables as kernel
from railstitch.engine.kernel.records import Rows, columns, fill, rows
from railstitch.engine.kernel.ticks import NONE, TICKS
from railstitch.engine.links import Links
from railstitch.engine.ordering import in_order


def pack_links(
    links: Links, trains: Rows[kernel.Train], ops: Rows[kernel.Op], prospects: Rows[kernel.Prospect]
) -> Rows[kernel.Link]:
    first_op = columns(trains)["first_op"].tolist()
    table = _listed(links, first_op, ops, prospects)
    _mark_rolling(links, first_op, ops, prospects)
    _mark_awaited(links, first_op, ops, prospects)
    _mark_families(links, trains)
    return table


def _listed(
    links: Links, first_op: list[int], ops: Rows[kernel.Op], prospects: Rows[kernel.Prospect]
) -> Rows[kernel.Link]:
    by_op = defaultdict(list)
    for link in links.others:
        first = first_op[link.first_train] + link.first_operation
        second = first_op[link.second_train] + link.second_operation
        for op in (first, second):
            by_op[op].append((first, second, link.lag))
    counts = np.zeros(len(ops), np.int64)
    counts[list(by_op)] = [len(listed) for listed in by_op.values()]
    fill(prospects, first_link=np.cumsum(counts) - counts, end_link=np.cumsum(counts))
    fill(ops, linked=counts > 0)
    table = rows(kernel.Link, int(counts.sum()))
    columns(table)[:] = [link for op in sorted(by_op) for link in by_op[op]]
    return table


def _mark_rolling(
    links: Links, first_op: list[int], ops: Rows[kernel.Op], prospects: Rows[kernel.Prospect]
) -> None:
    rolling = [first_op[train] + index for train, index in links.longest]
    following = [
        first_op[train] + successor
        for train, index in links.longest
        for successor in links.operations[train][index].successors
    ]
    columns(ops)["rolls"][rolling] = columns(ops)["pulls"][following] = True
    columns(prospects)["longest"][rolling] = [each * TICKS for each in links.longest.values()]


def _mark_awaited(
    links: Links, first_op: list[int], ops: Rows[kernel.Op], prospects: Rows[kernel.Prospect]
) -> None:
    awaited = [first_op[train] + index for train, index in links.awaited]
    releases = [first_op[train] + index for (train, index), _ in links.awaited.values()]
    fill(prospects, release=NONE)
    columns(ops)["linked"][awaited] = True
    columns(prospects)["release"][awaited] = releases
    columns(prospects)["release_lag"][awaited] = [lag * TICKS for _, lag in links.awaited.values()]


def _mark_families(links: Links, trains: Rows[kernel.Train]) -> None:
    pairs = {(link.first_train, link.second_train) for link in links.others}
    families = {train: {train} for pair in pairs if pair[0] != pair[1] for train in pair}
    for first, second in pairs:
        if first != second and families[first] is not families[second]:
            smaller, larger = sorted((families[first], families[second]), key=len)
            larger |= smaller
            families |= dict.fromkeys(smaller, larger)
    fill(trains, family=NONE)
    columns(trains)["family"][list(families)] = [next(iter(each)) for each in families.values()]
    order = in_order(families, links.after)
    columns(trains)["rank"][order] = range(len(order))
