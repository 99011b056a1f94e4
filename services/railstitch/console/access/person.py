"""Who is behind a request, and how the API is called on their behalf."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from railstitch.runtime.security.holder import Role

SCOPE_KEY = "railstitch.person"


@dataclass(frozen=True, kw_only=True)
class Person:
    name: str
    role: Role
    area: str = ""
    """A desk's. Empty for the others."""
    metadata: tuple[tuple[str, bytes], ...] = field(default=(), repr=False)
    """Goes with every gRPC call, so that the service applies this person's role."""

    @property
    def has_login(self) -> bool:
        return bool(self.metadata)


ANYBODY = Person(name="console", role=Role.CHIEF)
"""Without certificates, whoever is on the machine may do everything."""


def person_of(scope: Mapping[str, Any]) -> Person:
    """ANYBODY has no metadata, so a service with certificates allows them nothing."""
    person: Person = scope.get(SCOPE_KEY, ANYBODY)
    return person
