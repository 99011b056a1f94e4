"""Who may make which call. A call that is not in the table is refused to everybody."""

from collections.abc import Mapping

from railstitch.runtime.security.holder import PEOPLE, Holder, Role

METRICS = "/metrics"

_DESK = frozenset({Role.DESK})
_CHIEF = frozenset({Role.CHIEF})
_OVERSEERS = frozenset({Role.CHIEF, Role.VIEWER})
_SERVICES = frozenset({Role.AREA, Role.ORCHESTRATOR, Role.CONSOLE})


def _calls(service: str, roles: frozenset[Role], *methods: str) -> dict[str, frozenset[Role]]:
    return {f"/{service}/{method}": roles for method in methods}


def _ours(service: str, roles: frozenset[Role], *methods: str) -> dict[str, frozenset[Role]]:
    return _calls(f"railstitch.v1.{service}", roles, *methods)


ALLOWED: Mapping[str, frozenset[Role]] = {
    **_calls("grpc.health.v1.Health", PEOPLE | _SERVICES, "Check", "Watch"),
    **_calls("grpc.reflection.v1alpha.ServerReflection", PEOPLE, "ServerReflectionInfo"),
    METRICS: _OVERSEERS,
    **_ours("MovementPlannerService", PEOPLE, "DescribeTerritory"),
    **_ours("MovementPlannerService", _DESK | _CHIEF, "PlanTerritory"),
    **_ours("StitchingService", PEOPLE, "DescribeTerminal"),
    **_ours("StitchingService", _DESK | _CHIEF, "PlanTerminal"),
    **_ours("DeskService", PEOPLE, "GetAreaPlan", "WatchAreaPlan", "GetDeskStatus"),
    **_ours("DeskService", PEOPLE, "ListAreaEvents", "WatchAreaEvents"),
    **_ours("DeskService", _DESK, "SubmitChange", "MoveDeskClock", "PlanAlone"),
    **_ours("OrchestratorService", PEOPLE, "DescribeCorridor"),
    **_ours("OrchestratorService", _OVERSEERS, "GetBriefing", "ExplainHolds"),
    **_ours("OrchestratorService", _CHIEF, "PlanCorridor"),
    **_ours("ChiefService", _OVERSEERS, "GetLivePlan", "WatchLivePlan", "GetLineups"),
    **_ours("ChiefService", _OVERSEERS, "GetTrial", "ListEvents", "GetChiefStatus"),
    **_ours("ChiefService", _CHIEF, "Replan", "CancelPlanning", "MoveCorridorClock"),
    **_ours("ChiefService", _CHIEF, "SubmitChiefChange"),
    **_ours("ChiefService", _CHIEF, "TryChanges", "PublishTrial", "DiscardTrial"),
}


def objection(caller: Holder, method: str, server: Holder) -> str | None:
    """Why the caller may not make this call on this server, or None if it may."""
    call, roles = method.rpartition("/")[2], ALLOWED.get(method, frozenset())
    if caller.role not in roles:
        allowed = " or ".join(role for role in Role if role in roles)
        return f"{caller} may not call {call}." + (f" It takes the role {allowed}." * bool(roles))
    if caller.area and server.area and caller.area != server.area:
        return f"{caller} may not call the service of area {server.area}."
    return None
