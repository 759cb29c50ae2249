"""One run, from the files to the results."""

import gc
import hashlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Literal, TypeVar

from ifc_anchor.advice.adviser import NOT_SOUGHT, Adviser, by_urgency, noted
from ifc_anchor.advice.trials import Trials
from ifc_anchor.design.assessment import Assessment
from ifc_anchor.design.connection import Designer
from ifc_anchor.design.summary import summarize, with_changes
from ifc_anchor.geometry.neighbors import Site
from ifc_anchor.geometry.seat import Miss, Seat
from ifc_anchor.ifc.survey import why_no_anchors
from ifc_anchor.model import Connection, Progress, Vec3
from ifc_anchor.pipeline.reading import Source, locate, open_inputs
from ifc_anchor.results import ConnectionResult, Fix, InputFile, Notice

# Fixes are sought for this many connections, or this share of all, whichever is more.
FIX_COUNT, FIX_SHARE = 300, 0.04

Item = TypeVar("Item")


class Run:
    """Checks the models, and keeps what is needed to check a part of them again."""

    def __init__(
        self,
        models: Sequence[Source],
        mapping: str | Path | None = None,
        loads: str | Path | None = None,
        catalogs: Sequence[str | Path] = (),
        fixes: bool | Literal["all"] = True,
        progress: Progress | None = None,
    ) -> None:
        progress = progress or (lambda stage, done, total: None)
        with paused_collector():
            self._inputs = inputs = open_inputs(models, mapping, loads, catalogs, progress)
            self._located = located = locate(inputs, progress)
            designer = Designer(inputs.catalog, inputs.mapping.design, inputs.mapping.seismic)
            self._assessment = Assessment(designer)
            for connection in located.connections:
                self._assessment.put(connection, [located.seats[a] for a in connection.anchors])
            self._checked: dict[str, ConnectionResult] = {}
            for connection in _counted("Checking", located.connections, progress):
                self._checked[connection.id] = self._assessment.check(connection.id)
            self._adviser = Adviser(Trials(self._assessment, located.locator.seat, self._checked))
            self._wants_fixes = bool(fixes)
            if fixes:
                self._advise(fixes == "all", progress)
        self.models, self.catalog = inputs.models, inputs.catalog
        self.results = summarize(
            designer, self._checked.values(), inputs.mapping.project, self._files(), self._notices()
        )

    @property
    def connections(self) -> list[Connection]:
        """What was read, with any moves applied."""
        return list(self._assessment.connections.values())

    def move(self, global_ids: Collection[str], offset: Vec3) -> tuple[ConnectionResult, ...]:
        """Moves anchors by a world offset in inches, and checks all that this can affect."""
        assessment, moving = self._assessment, set(global_ids)
        affected: set[str] = set()
        for name in {name for global_id in moving for name in self._holders.get(global_id, ())}:
            connection = assessment.connections[name].moved(offset, moving)
            affected |= {name, *assessment.neighbors(name)}
            assessment.put(connection, self._seats(connection))
            affected |= assessment.neighbors(name)
        changed = []
        for name in sorted(affected):
            before, self._checked[name] = self._checked[name], assessment.check(name)
            if self._checked[name] != before:
                changed.append(name)
        for name in changed if self._wants_fixes else ():
            self._checked[name] = self._adviser.advised(self._checked[name])
        found = tuple(self._checked[name] for name in changed)
        self.results = with_changes(
            self.results, assessment.designer, self._checked.values(), found
        )
        return found

    def fixes(self, connection_id: str) -> tuple[Fix, ...]:
        """Seeks the fixes of one connection as things stand now, and adds them to the results."""
        result = self._adviser.advised(self._assessment.check(connection_id))
        self._checked[connection_id] = result
        self.results = replace(self.results, connections=tuple(self._checked.values()))
        return result.fixes

    def _advise(self, everywhere: bool, progress: Progress) -> None:
        failing = by_urgency([r for r in self._checked.values() if r.status == "fail"])
        most = len(failing) if everywhere else max(FIX_COUNT, int(FIX_SHARE * len(self._checked)))
        for result in _counted("Seeking fixes", failing[:most], progress):
            self._checked[result.id] = self._adviser.advised(result)
        for result in failing[most:]:
            self._checked[result.id] = noted(result, NOT_SOUGHT)

    def _seats(self, connection: Connection) -> Sequence[Seat | Miss]:
        if connection.anchors[0].model not in self._located.misaligned:
            return self._located.locator.seat_all(connection.anchors)
        places = self._assessment.places[connection.id]
        return [
            self._located.locator.seat(anchor) if isinstance(place, Site) else place
            for anchor, place in zip(connection.anchors, places, strict=True)
        ]

    @cached_property
    def _holders(self) -> dict[str, list[str]]:
        """For each GlobalId, the connections with an anchor that has it."""
        holders: dict[str, list[str]] = {}
        for connection in self._located.connections:
            for anchor in connection.anchors:
                holders.setdefault(anchor.global_id, []).append(connection.id)
        return holders

    def _files(self) -> list[InputFile]:
        inputs = self._inputs
        typed = [inputs.mapping.file, inputs.table.file if inputs.table else None]
        catalogs = [
            InputFile(path.name, "catalog", hashlib.sha256(path.read_bytes()).hexdigest())
            for path in inputs.catalog_files
        ]
        return [*(model.info for model in inputs.models), *filter(None, typed), *catalogs]

    def _notices(self) -> list[Notice]:
        inputs = self._inputs
        notices = [*inputs.notices, *self._located.notices]
        if not self._checked:
            why = why_no_anchors(inputs.models, inputs.mapping, inputs.catalog)
            notices.insert(0, Notice("no-anchors", why))
        return notices


@contextmanager
def paused_collector() -> Iterator[None]:
    """A run makes millions of lasting objects and few cycles; collecting would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _counted(stage: str, items: Sequence[Item], progress: Progress) -> Iterator[Item]:
    for done, item in enumerate(items):
        if done % 50 == 0:
            progress(stage, done, len(items))
        yield item
