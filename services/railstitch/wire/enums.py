"""The model's enumerations as protobuf's, paired by name."""

from enum import StrEnum
from typing import Any, Generic, TypeVar

Member = TypeVar("Member", bound=StrEnum)


class Pairing(Generic[Member]):
    """Pairs each member with the wire value named `PREFIX_MEMBER`. A missing one fails at once."""

    def __init__(self, members: type[Member], wire: Any, prefix: str) -> None:
        self._values = {member: wire.Value(f"{prefix}_{member.name}") for member in members}
        self._members = {value: member for member, value in self._values.items()}

    def knows(self, value: int) -> bool:
        return value in self._members

    def to_wire(self, member: Member) -> Any:
        return self._values[member]

    def from_wire(self, value: int) -> Member:
        return self._members[value]
