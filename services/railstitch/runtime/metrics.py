"""What a service counts and times, for Prometheus. Recording is cheap, and safe in any thread."""

from datetime import datetime

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    disable_created_metrics,
)

REGISTRY = CollectorRegistry()

_SECONDS = (0.05, 0.1, 0.25, 0.5, 1, 2, 3, 5, 10, 30, 60)

disable_created_metrics()  # type: ignore[no-untyped-call]
ProcessCollector(registry=REGISTRY)


def _counter(name: str, words: str, *labels: str) -> Counter:
    return Counter(f"railstitch_{name}", words, labels, registry=REGISTRY)


def _histogram(name: str, words: str, *labels: str) -> Histogram:
    return Histogram(f"railstitch_{name}", words, labels, registry=REGISTRY, buckets=_SECONDS)


def _gauge(name: str, words: str) -> Gauge:
    """It reads NaN until it is set, as not every service has every figure."""
    gauge = Gauge(f"railstitch_{name}", words, registry=REGISTRY)
    gauge.set(float("nan"))
    return gauge


_calls = _counter("calls", "gRPC calls that have ended.", "method", "code")
_accepted = _counter("events_accepted", "Changes that were stored.", "kind")
_refused = _counter("events_refused", "Changes that were refused.", "kind")
_replanning = _histogram("replanning_seconds", "How long replanning took.", "outcome")
_event_to_plan = _histogram("event_to_plan_seconds", "From storing an event to a plan with it.")
_revision = _gauge("plan_revision", "The revision of the latest plan here.")
_cost = _gauge("plan_cost", "The cost of that plan, or of this area's share.")
_silent = _gauge("silent_areas", "How many areas that plan was made without.")
_leader = _gauge("leader", "1 on the leading orchestrator, 0 on a standby.")
_on_nats = _gauge("nats_connected", "1 while connected to NATS.")
_nats_losses = _counter("nats_losses", "How often the connection to NATS was lost.")
_requests = _counter("console_requests", "The console's answers, by HTTP status.", "code")
_logins = _counter("console_logins", "Attempts to log in to the console.", "outcome")
_sessions = _gauge("console_sessions", "Sessions that are open.")
_reaching = _gauge("console_connected", "1 while the console reaches a leading orchestrator.")
_expiry = _gauge("certificate_expiry_seconds", "When its certificate expires, since 1970.")

_on_nats.set(0)


def call_ended(method: str, code: str) -> None:
    _calls.labels(method.removeprefix("/"), code).inc()


def event_accepted(kind: str) -> None:
    _accepted.labels(kind).inc()


def event_refused(kind: str) -> None:
    _refused.labels(kind).inc()


def replanned(seconds: float, outcome: str) -> None:
    """The outcome is "published", "unchanged" or "failed"."""
    _replanning.labels(outcome).observe(seconds)


def event_planned(seconds: float) -> None:
    _event_to_plan.observe(max(seconds, 0))


def plan_is(revision: int, cost: float, silent_areas: int) -> None:
    _revision.set(revision)
    _cost.set(cost)
    _silent.set(silent_areas)


def leading(is_leading: bool) -> None:
    _leader.set(is_leading)


def on_nats(is_connected: bool) -> None:
    _on_nats.set(is_connected)
    if not is_connected:
        _nats_losses.inc()


def console_answered(status: int) -> None:
    _requests.labels(status).inc()


def login_tried(outcome: str) -> None:
    """The outcome is "accepted", "refused" or "throttled"."""
    _logins.labels(outcome).inc()


def sessions_open(count: int) -> None:
    _sessions.set(count)


def console_connected(is_connected: bool) -> None:
    """A console has no link to NATS, so that gauge must raise no alarm."""
    _reaching.set(is_connected)
    _on_nats.set(float("nan"))


def certificate_expires(moment: datetime) -> None:
    _expiry.set(moment.timestamp())
