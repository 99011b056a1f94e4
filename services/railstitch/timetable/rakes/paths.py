"""A min-cost flow by successive shortest paths.

Cost scaling slows sharply on long lines of narrow arcs, which is what stabling limits make. Here
each rake's search ends at the nearest work that lacks one, and that is seldom far.
"""

from collections import deque
from collections.abc import Sequence
from heapq import heappop, heappush


class Paths:
    """Takes arcs as tail, head and a cost of 0 or more. Arc `2 * n + 1` undoes arc `2 * n`."""

    def __init__(
        self, arcs: Sequence[Sequence[int]], capacities: Sequence[int], nodes: int
    ) -> None:
        self._left = [amount for capacity in capacities for amount in (capacity, 0)]
        self._tails = [end for tail, head, _ in arcs for end in (tail, head)]
        self._costs = [each for _, _, cost in arcs for each in (cost, -cost)]
        self._open: list[dict[int, tuple[int, int]]] = [{} for _ in range(nodes)]
        self._prices = [0] * nodes
        for place, (tail, head, cost) in enumerate(arcs):
            if capacities[place]:
                self._open[tail][2 * place] = head, cost

    def flows(self, supplies: Sequence[int]) -> list[int] | None:
        """Each supply is 1, 0 or -1. None if they cannot all be met."""
        lacking = {node for node, supply in enumerate(supplies) if supply < 0}
        for source in (node for node, supply in enumerate(supplies) if supply > 0):
            if not self._send(source, lacking):
                return None
        return self._left[1::2]

    def _send(self, source: int, lacking: set[int]) -> bool:
        """Dijkstra's search, over costs that the prices keep from being negative."""
        prices, open_arcs = self._prices, self._open
        distances = {source: 0}
        by: dict[int, int] = {}
        far: list[tuple[int, int]] = [(0, source)]
        settled: list[int] = []
        while far:
            distance, node = heappop(far)
            level = deque([node] if distance == distances[node] else ())
            while level:
                node = level.popleft()
                if node in lacking:
                    for each in settled:
                        prices[each] += distances[each] - distance
                    lacking.remove(node)
                    self._push(node, by)
                    return True
                settled.append(node)
                start = distance + prices[node]
                for arc, (head, cost) in open_arcs[node].items():
                    reach = start + cost - prices[head]
                    if head not in distances or reach < distances[head]:
                        distances[head], by[head] = reach, arc
                        if reach == distance:
                            level.append(head)
                        else:
                            heappush(far, (reach, head))
        return False

    def _push(self, node: int, by: dict[int, int]) -> None:
        while node in by:
            arc = by[node]
            tail, back = self._tails[arc], arc ^ 1
            self._left[arc] -= 1
            self._left[back] += 1
            if not self._left[arc]:
                del self._open[tail][arc]
            self._open[node][back] = tail, self._costs[back]
            node = tail
