"""The live console as an ASGI application. Every call to a service is made for one person."""

from collections import defaultdict
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager
from http import HTTPStatus
from pathlib import Path

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp

from railstitch.console.access.person import Person, person_of
from railstitch.console.live.chief_source import ChiefSource
from railstitch.console.live.choices import railway_choices
from railstitch.console.live.desk_source import DeskSource, Kept
from railstitch.console.live.feed import Feed, Write
from railstitch.console.live.refusals import REFUSALS, refuse
from railstitch.console.live.responses import EventStream, body_of, json_response, page_routes
from railstitch.console.live.source import Source
from railstitch.console.live.studio import Studio
from railstitch.console.live.wishes import Named, WhatIf, Wish, railway_at, tried_for
from railstitch.formats.change_wording import change_text
from railstitch.formats.corridor import read_corridor
from railstitch.formats.mistakes import quoted, refusal, suggestion
from railstitch.model.corridor import Corridor
from railstitch.runtime.live.calling import Caller
from railstitch.runtime.security.holder import Role
from railstitch.runtime.security.identity import Identity

_PATIENCE = 5
"""Seconds for which a change is sent again while its service is away, or a standby takes over."""


@asynccontextmanager
async def console_app(
    folder: Path,
    servers: Sequence[str],
    identity: Identity | None,
    desks: Mapping[str, str] | None = None,
) -> AsyncIterator[ASGIApp]:
    """`servers` are the orchestrators' addresses, and `desks` those of the areas' services.

    None of them need be up. Raises InputError if the corridor's folder cannot be read.
    """
    console = _Console(read_corridor(folder), servers, identity, desks or {})
    changes = (console.word, console.attempt, console.publish, console.discard)
    yield Starlette(
        routes=[
            *page_routes(),
            Route("/api/stream", console.stream),
            *(Route(f"/api/{each.__name__}", each, methods=["POST"]) for each in changes),
        ],
        exception_handlers=dict.fromkeys((*REFUSALS, HTTPException, Exception), refuse),
    )


class _Console:
    def __init__(
        self,
        corridor: Corridor,
        servers: Sequence[str],
        identity: Identity | None,
        desks: Mapping[str, str],
    ) -> None:
        for area in desks.keys() - corridor.areas.keys():
            cause = f"the corridor has no area {quoted(area)}.{suggestion(area, corridor.areas)}"
            raise refusal("--desk", cause)
        self._servers, self._identity, self._desks = servers, identity, desks
        self._studios = {area: Studio(corridor, area) for area in ("", *desks)}
        self._desk_trials: dict[str, dict[str, Kept]] = defaultdict(dict)

    async def stream(self, request: Request) -> Response:
        person = person_of(request.scope)
        studio = self._studio_of(person)

        async def tell(write: Write) -> None:
            async with self._source_for(person, patience=0) as source:
                feed = Feed(source, studio)
                feed.post("welcome", _welcome(person, studio))
                await feed.run(write)

        return EventStream(tell)

    async def word(self, request: Request) -> Response:
        """A form's change in words, or what is wrong with it. No service is asked."""
        chart = self._studio_of(_editor(request)).corridor.chart
        wish = await body_of(request, Wish)
        text = change_text(tried_for(wish, chart).change, railway_at(wish.now, chart))
        return json_response({"text": text})

    async def attempt(self, request: Request) -> Response:
        studio = self._studio_of(person := _editor(request))
        asked = await body_of(request, WhatIf)
        changes = [tried_for(wish, studio.corridor.chart) for wish in asked.wishes]
        async with self._source_for(person, _PATIENCE) as source:
            trial = await source.attempt(asked.id, asked.revision, changes, asked.seconds)
            return json_response(await studio.what_if(source, trial))

    async def publish(self, request: Request) -> Response:
        async with self._source_for(_editor(request), _PATIENCE) as source:
            revision = await source.publish((await body_of(request, Named)).id)
        return json_response({"revision": revision})

    async def discard(self, request: Request) -> Response:
        async with self._source_for(_editor(request), _PATIENCE) as source:
            await source.discard((await body_of(request, Named)).id)
        return json_response({})

    def _studio_of(self, person: Person) -> Studio:
        return self._studios[self._area_of(person)]

    def _area_of(self, person: Person) -> str:
        """Empty for those who see the whole corridor."""
        if person.role is Role.DESK and person.area not in self._desks:
            cause = f"This console has no address for {person.area}. Start it with --desk."
            raise HTTPException(HTTPStatus.FORBIDDEN, cause)
        return person.area if person.role is Role.DESK else ""

    @asynccontextmanager
    async def _source_for(self, person: Person, patience: float) -> AsyncIterator[Source]:
        area = self._area_of(person)
        addresses = [self._desks[area]] if area else self._servers
        async with Caller(addresses, self._identity, patience, metadata=person.metadata) as caller:
            if area:
                yield DeskSource(caller, person.name, area, self._desk_trials[area])
            else:
                yield ChiefSource(caller, person.name)


def _may_edit(person: Person) -> bool:
    return person.role in (Role.CHIEF, Role.DESK)


def _editor(request: Request) -> Person:
    if not _may_edit(person := person_of(request.scope)):
        cause = f"{person.name} is a {person.role}, and may not change the plan."
        raise HTTPException(HTTPStatus.FORBIDDEN, cause)
    return person


def _welcome(person: Person, studio: Studio) -> object:
    return {
        "person": {
            "name": person.name,
            "role": person.role,
            "area": person.area,
            "has_login": person.has_login,
            "may_edit": _may_edit(person),
        },
        "railway": railway_choices(studio.corridor),
        "blank": studio.blank(),
    }
