"""Counts and costs as people read them."""


def counted(count: int, thing: str, things: str = "") -> str:
    return f"{count:,} {thing if count == 1 else things or thing + 's'}"


def cost_text(cost: float) -> str:
    return f"{cost:,.2f}".removesuffix(".00")
