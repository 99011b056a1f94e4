import shutil
from pathlib import Path

import pytest

from railstitch.formats.corridor import read_corridor
from railstitch.model.errors import InputError

SAMPLES = Path(__file__).parents[1] / "released" / "format1"


class Folder:
    """A copy of the sample corridor, to edit as an analyst would.

                                       +- birch_siding 2 mi -+
    west:  alder -- alder_main 10 mi --+-- birch_main 2 mi --+-- cedar_main 10 mi --| cedar

                                       +- t1 2 mi - end1
    yard:  cedar |-- lead 1 mi --------+- t2 2 mi - end2

    Every train is a mile long. Z1 runs east into the yard, 007/2 west out of it, and 007/1 is
    on its way west with its tail still in the siding.
    """

    def __init__(self, path, samples=SAMPLES):
        self.path = shutil.copytree(samples / "corridor", path)

    def edit(self, file, old, new):
        text = (self.path / file).read_text()
        assert old in text
        self.write(file, text.replace(old, new))

    def add(self, file, *lines):
        self.write(file, (self.path / file).read_text() + "\n".join(lines) + "\n")

    def write(self, file, text):
        (self.path / file).write_text(text, encoding="utf-8")

    def read(self):
        return read_corridor(self.path)

    def leg(self, area, train):
        return next(leg for leg in self.read().areas[area].legs if leg.train == train)

    def mistakes(self):
        with pytest.raises(InputError) as caught:
            self.read()
        return [str(each).removeprefix(f"{self.path}/") for each in caught.value.mistakes]

    def mistake(self):
        (only,) = self.mistakes()
        return only


@pytest.fixture
def samples():
    return SAMPLES


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "corridor")


@pytest.fixture
def branch(tmp_path):
    """A copy of the sample of format 2. Lengths are in metres; a1, b1, b2 and c1 are platforms.

                     A                  +- b1 300 -----+ B        +- c1 1000 -+ C
    line:  W -west- -a1 300- -ab 6000 --+- b2 150 -----+--- bc ---+- c_siding +-- east --| edge
                                        +- b_main 300 -+
                                        +- to1 - <S1 p1 300
    town:  edge |-- approach -- H> -----+- to2 - <S2 p2 300

    R7/1 runs into town and turns on p1 into R8. R7/2 follows late in the day, by one of two paths.
    The shuttle S1 calls at A, B, C, B. The freight F5 carries hazmat as far as C.
    """
    return Folder(tmp_path / "branch", SAMPLES.with_name("format2"))
