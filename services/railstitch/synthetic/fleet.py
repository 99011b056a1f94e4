"""The kinds of freight train that run, and the work that each needs in a terminal."""

from collections.abc import Mapping
from dataclasses import dataclass
from random import Random

from railstitch.model.trains import TrainClass, WorkKind
from railstitch.model.units import CENTS, MINUTE


@dataclass(frozen=True, kw_only=True)
class Service:
    """What the trains of one class are like."""

    train_class: TrainClass
    symbol: str
    share: int
    """Of every twenty trains."""
    mph: int
    feet: tuple[int, int]
    work: Mapping[WorkKind, float]
    """The chance of each at a terminal."""
    usual_dwell: int
    """Minutes in a terminal, going by history."""
    allowance: float
    """What its schedule allows for meets, as a share of its running time."""


def _class(id: str, name: str, priority: int, delay_cost: int, late_cost: int) -> TrainClass:
    return TrainClass(
        id=id,
        name=name,
        priority=priority,
        delay_cost=delay_cost * CENTS,
        late_cost=late_cost * CENTS,
    )


_CREW, _FUEL = WorkKind.CREW_CHANGE, WorkKind.FUEL
_INSPECTION, _YARD = WorkKind.INSPECTION, WorkKind.YARD_WORK

PREMIUM = Service(
    train_class=_class("premium", "Premium intermodal", 1, 600, 300),
    symbol="Z",
    share=3,
    mph=70,
    feet=(5500, 7500),
    work={_CREW: 1, _FUEL: 0.3},
    usual_dwell=25,
    allowance=0.1,
)
INTERMODAL = Service(
    train_class=_class("intermodal", "Intermodal", 2, 450, 200),
    symbol="Q",
    share=5,
    mph=60,
    feet=(6500, 10000),
    work={_CREW: 1, _FUEL: 0.35, _INSPECTION: 0.15, _YARD: 0.1},
    usual_dwell=50,
    allowance=0.2,
)
MANIFEST = Service(
    train_class=_class("manifest", "Manifest", 3, 300, 100),
    symbol="M",
    share=6,
    mph=50,
    feet=(5000, 9500),
    work={_CREW: 1, _FUEL: 0.25, _INSPECTION: 0.25, _YARD: 0.45},
    usual_dwell=110,
    allowance=0.3,
)
BULK = Service(
    train_class=_class("bulk", "Coal and grain", 4, 150, 50),
    symbol="U",
    share=4,
    mph=45,
    feet=(6000, 7500),
    work={_CREW: 1, _FUEL: 0.35, _INSPECTION: 0.4},
    usual_dwell=80,
    allowance=0.4,
)
LOCAL = Service(
    train_class=_class("local", "Local", 5, 100, 0),
    symbol="L",
    share=2,
    mph=40,
    feet=(1500, 3500),
    work={_CREW: 0.5, _YARD: 0.7},
    usual_dwell=90,
    allowance=0.5,
)

SERVICES = (PREMIUM, INTERMODAL, MANIFEST, BULK, LOCAL)
CLASSES = {service.train_class.id: service.train_class for service in SERVICES}

_WORK_MINUTES = {_CREW: (10, 20), _FUEL: (20, 40), _INSPECTION: (40, 75), _YARD: (60, 150)}
_MINUTES_STEP = 5
_FEET_STEP = 100


def draw_services(random: Random, trains: int) -> list[Service]:
    """A service for each train, as near to their shares as the number allows."""
    pack = [service for service in SERVICES for _ in range(service.share)]
    services = [pack[(2 * train + 1) * len(pack) // (2 * trains)] for train in range(trains)]
    random.shuffle(services)
    return services


def draw_feet(random: Random, service: Service) -> int:
    shortest, longest = service.feet
    return random.randrange(shortest, longest + 1, _FEET_STEP)


def draw_work(random: Random, service: Service) -> dict[WorkKind, int]:
    """The seconds that each kind of work takes at one terminal."""
    work = {}
    for kind, chance in service.work.items():
        if random.random() < chance:
            least, most = _WORK_MINUTES[kind]
            work[kind] = random.randrange(least, most + 1, _MINUTES_STEP) * MINUTE
    return work
