"""Each of the model's values as a row. A rule left at its default stays blank."""

from railstitch.formats.folder.ends import Ends
from railstitch.formats.folder.routes import Routes
from railstitch.formats.folder.spelling import Fields
from railstitch.formats.folder.stations import Stations
from railstitch.model.area import Area
from railstitch.model.layout import Closure, Node, Permission, SlowOrder, Track
from railstitch.model.rulebook import Clearance
from railstitch.model.signalling import Release, Route, Signal
from railstitch.model.timetable import Formation
from railstitch.model.trains import USUAL_CALL_COSTS, Leg, TrainClass


def area_fields(area: Area) -> Fields:
    rules = area.rules
    return {
        "id": area.id,
        "name": area.name,
        "kind": area.kind,
        "time_zone": area.time_zone,
        "units": area.units,
        "start": area.start,
        "separation_minutes": area.separation,
        "clearance": _unless(rules.clearance, Clearance.TAIL),
        "horizon": rules.horizon,
        "long_trains_in_sidings": None if rules.long_trains_in_sidings else False,
        "heavy_tons_per_brake": rules.heavy_tons_per_brake,
        "heavy_keeps_main_against": rules.heavy_keeps_main_against or None,
        "relief_crew_cost": rules.relief_crew_cost,
        "release": _unless(area.signalling.release, Release.SECTIONAL),
    }


def class_fields(ranked: TrainClass) -> Fields:
    fields = {
        "class": ranked.id,
        "name": ranked.name,
        "priority": ranked.priority,
        "delay_cost_per_hour": ranked.delay_cost,
        "late_cost_per_hour": ranked.late_cost,
        "late_grace_minutes": ranked.late_grace or None,
        "early_cost_per_hour": ranked.early_cost or None,
        "early_grace_minutes": ranked.early_grace or None,
        "stop_cost_per_hour": ranked.stop_cost or None,
    }
    if ranked.call_costs == USUAL_CALL_COSTS:
        return fields
    return fields | {
        "call_late_minutes": tuple(late for late, _ in ranked.call_costs),
        "call_cost_per_hour": tuple(cost for _, cost in ranked.call_costs) or (0,),
    }


def node_fields(node: Node) -> Fields:
    return {
        "node": node.id,
        "place": node.place,
        "name": node.name,
        "milepost": node.milepost,
        "boundary": node.gate and node.gate.boundary,
        "boundary_track": node.gate and node.gate.track,
    }


def track_fields(track: Track) -> Fields:
    return {
        "track": track.id,
        "from": track.start,
        "to": track.end,
        "kind": track.kind,
        "length": track.length,
        "speed": track.speed,
        "reverse_speed": None if track.reverse_speed == track.speed else track.reverse_speed,
        "one_way": track.one_way,
        "may_wait": track.may_wait,
        "cost": track.cost or None,
        "blocks": _unless(track.blocks, 1),
        "circuit": track.circuit,
    }


def leg_fields(leg: Leg, ends: Ends, routes: Routes) -> Fields:
    is_plain = not (leg.starts_on or leg.ends_on or any(call.reverses for call in leg.calls))
    return {
        "train": leg.train,
        "class": leg.train_class,
        "length": leg.length,
        "max_speed": leg.max_speed,
        "from": ends.spell(leg.origins),
        "to": ends.spell(leg.destinations),
        "entry": leg.entry,
        "projected_exit": leg.projected_exit,
        "want": leg.want,
        "min_dwell_minutes": leg.min_dwell or None,
        "on_track": leg.position and leg.position.track,
        "to_go": leg.position and leg.position.to_go,
        "tail_tracks": leg.position and leg.position.behind,
        "direction": None
        if is_plain and routes.directions(leg) == [leg.direction]
        else leg.direction,
        "speed_factor": _unless(leg.speed_factor, 1),
        "braking_minutes": leg.braking or None,
        "starting_minutes": leg.starting or None,
        "hazmat": leg.hazmat or None,
        "tons_per_brake": leg.tons_per_brake,
        "crew_limit": leg.crew_limit,
    }


def permission_fields(rule: Permission) -> Fields:
    return {
        "track": rule.track,
        "train": rule.train,
        "class": rule.train_class,
        "direction": rule.direction,
        "allowed": rule.allowed,
        "cost": rule.cost,
        "cost_per_hour": rule.hourly_cost or None,
    }


def closure_fields(closure: Closure | SlowOrder) -> Fields:
    return {
        "track": closure.track,
        "start": closure.start,
        "end": closure.end,
        "reason": closure.reason,
    }


def call_fields(leg: Leg, number: int, stations: Stations) -> Fields:
    call = leg.calls[number]
    usual = stations.tracks_for(call, leg.direction_after(number))
    return {
        "train": leg.train,
        "at": call.at,
        "arrival": call.arrival,
        "departure": call.departure,
        "stop_minutes": call.stop,
        "reverses": call.reverses or None,
        "tracks": _unless(call.tracks, usual),
        "platform": call.platform,
        "change_cost": call.change_cost or None,
    }


def signal_fields(signal: Signal) -> Fields:
    return {
        "signal": signal.id,
        "track": signal.track,
        "direction": signal.direction,
        "may_wait": signal.may_wait,
        "safety_zone": signal.safety_zone,
        "safety_minutes": signal.safety_time or None,
    }


def route_fields(route: Route) -> Fields:
    return {
        "route": route.id,
        "direction": route.direction,
        "tracks": route.tracks,
        "release": route.release,
    }


def formation_fields(formation: Formation) -> Fields:
    return {
        "track": formation.track,
        "arriving": formation.arriving,
        "leaving": formation.leaving,
        "minutes": formation.duration,
    }


def _unless(value: object, usual: object) -> object:
    return None if value == usual else value
