"""Invented place names."""

from collections.abc import Iterator
from itertools import count
from random import Random

_TREES = """
    Acacia Alder Almond Aspen Balsam Basswood Beech Birch Boxelder Buckeye Butternut Catalpa Cedar
    Cherry Chestnut Cottonwood Cypress Dogwood Elm Fir Ginkgo Hackberry Hawthorn Hemlock Hickory
    Hornbeam Ironwood Juniper Larch Linden Locust Madrone Magnolia Maple Mesquite Mulberry Oak
    Palmetto Pawpaw Pecan Persimmon Pine Pinyon Plum Poplar Quince Redbud Redwood Sassafras Spruce
    Sumac Sweetgum Sycamore Tamarack Tupelo Walnut Willow Yew
"""
_FEATURES = ("", " Creek", " Gap", " Ridge", " Flat", " Bend", " Bluff", " Grove", " Springs")


def place_names(random: Random) -> Iterator[str]:
    """Endless names, no two alike, the shortest first."""
    trees = _TREES.split()
    for turn in count(1):
        for feature in _FEATURES:
            for tree in random.sample(trees, len(trees)):
                yield tree + feature + (f" {turn}" if turn > 1 else "")


def place_id(name: str) -> str:
    return name.replace(" ", "")
