"""Saying why a service has no place."""

from collections.abc import Iterable, Sequence

from railstitch.model.suburban.building import Clash
from railstitch.model.suburban.clock import clock_text
from railstitch.timetable.building.day import Day
from railstitch.timetable.building.meetings import seconds_short
from railstitch.timetable.building.proofs import Proof
from railstitch.timetable.building.shapes import Place, Rule
from railstitch.timetable.building.sheet import Sheet

_MOST_PLACES_NAMED = 3


def proven_clash(day: Day, proof: Proof) -> Clash:
    names = sorted(proof.services, key=lambda name: (day.runs[name].wanted[0], name))
    time = _time(day, names, proof.places[:1])
    rules, both = _rules(proof.places), "both" if len(names) == 2 else "all"
    text = (
        f"{_joined(names)} cannot {both} run: near {clock_text(time)}, no starts in their windows "
        f"and no dwells in their ranges keep {rules}."
    )
    if proof.smallest and len(names) > 2:
        text += " Without any one of them, the others can."
    return _clash(names, proof.places, time, text, proven=True, smallest=proof.smallest)


def suspected_clash(sheet: Sheet, name: str) -> Clash:
    """For one that is not on the sheet: what it would meet at its wanted time."""
    run = sheet.day.runs[name]
    sheet.put(name, run.on_best_platforms(run.wanted))
    others, places = sorted(sheet.in_the_way(name)), _where_it_meets(sheet, name)
    sheet.lift([name])
    text = f"No place was found for {name}, though there may be one."
    if others:
        text += (
            f" Starting at {clock_text(run.wanted[0])} it meets {_joined(others)}, "
            f"and would not keep {_rules(places)}."
        )
    time = _time(sheet.day, [name], places[:1])
    return _clash([name, *others], places, time, text, proven=False, smallest=False)


def _where_it_meets(sheet: Sheet, name: str) -> list[Place]:
    """Of the lines, the worst first."""
    day, others = sheet.day, list(sheet.too_close(name))
    times = {each: sheet.placed[each].times for each in (name, *others)}
    short = seconds_short(day, times, ((name, other) for other in others))
    places = [tie.place for tie in sheet.broken_ties(name)]
    places += (place for place, _ in short.most_common())
    places += (day.stand(call).place for call in day.calls(name) if sheet.on_same_platform(call))
    turns = (day.stand(turn.arrival).place for turn in day.turns_of(name))
    return list(dict.fromkeys(places or turns))


def _time(day: Day, names: Sequence[str], places: Sequence[Place]) -> int:
    """The middle one of their wanted times at those places."""
    times = []
    for run in (day.runs[name] for name in names):
        uses = (use for place in places for use in run.shape.uses.get(place, ()))
        stands = (stand for stand in run.shape.stands.values() if stand.place in places)
        times += [run.wanted[use.stage] + use.enter for use in uses]
        times += [stand.arrive.at(run.wanted) for stand in stands]
        ties = (tie for tie in day.ties[run.service.id] if tie.place in places)
        times += [tie.second_moment.at(run.wanted) for tie in ties if tie.second == run.service.id]
    return sorted(times)[(len(times) - 1) // 2] if times else day.runs[names[0]].wanted[0]


def _clash(
    names: list[str], places: list[Place], time: int, text: str, *, proven: bool, smallest: bool
) -> Clash:
    ids = (each for rule, ids in places for each in (ids[:1] if rule is Rule.PLATFORM else ids))
    return Clash(
        services=tuple(names),
        places=tuple(dict.fromkeys(ids)),
        time=time,
        proven=proven,
        smallest=smallest,
        text=text,
    )


def _rules(places: Sequence[Place]) -> str:
    named = [_rule(place) for place in places]
    if len(named) > _MOST_PLACES_NAMED:
        more = len(named) - _MOST_PLACES_NAMED + 1
        named[_MOST_PLACES_NAMED - 1 :] = [f"the rules at {more} more places"]
    return _joined(named)


def _rule(place: Place) -> str:
    first, last = place.ids[0], place.ids[-1]
    match place.rule:
        case Rule.LINE:
            return f"the headway on line {first}"
        case Rule.FORK | Rule.JOIN:
            return f"the headway at the {place.rule} of {first} and {last}"
        case Rule.PLATFORM:
            which = f"platform {last}" if len(place.ids) > 1 else "the platforms"
            return f"one train at a time on {which} of {first}"
        case Rule.LINK:
            return f"the rake's link at {first}"
        case Rule.ORDER:
            return f"the order asked for at {first}"


def _joined(words: Iterable[str]) -> str:
    *most, last = words
    return f"{', '.join(most)} and {last}" if most else last
