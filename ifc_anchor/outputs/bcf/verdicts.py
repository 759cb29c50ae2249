"""What has become of a topic of the previous file. In doubt, it is not fixed."""

import heapq
import re
import zlib
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ifc_anchor.outputs.bcf import guids, wording
from ifc_anchor.outputs.bcf.earlier import CLOSING, Earlier, Event
from ifc_anchor.outputs.bcf.record import header_files
from ifc_anchor.outputs.bcf.topics import Topic
from ifc_anchor.results import ConnectionResult, Results
from ifc_anchor.units import percent

# These show with or without loads, so their absence proves something even without.
_WHATEVER_THE_LOAD = {
    *("edge-distance", "spacing", "thickness", "embedment", "concrete-strength"),
    *("flute-position", "no-host", "unknown-product", "unknown-strength"),
}
_MARKS_PER_MODEL = 4
_SUFFIXES = re.compile(r"(\.checked)*(\.(ifc|ifczip|zip))?$")


class Verdict(NamedTuple):
    event: Event
    reason: str


class Census:
    """Which anchors and models this run has."""

    def __init__(self, results: Results) -> None:
        self.results = results
        self.models = {file.name: file.project_id for file in results.files if file.role == "model"}
        self.has_table = any(file.role == "loads" for file in results.files)
        self.has_mapping = any(file.role == "mapping" for file in results.files)

    @cached_property
    def connections(self) -> dict[str, list[ConnectionResult]]:
        """By their anchors' GlobalIds."""
        found = defaultdict(list)
        for connection in self.results.connections:
            for global_id in {anchor.global_id for anchor in connection.anchors}:
                found[global_id].append(connection)
        return dict(found)

    def marks(self, model: str) -> tuple[str, ...]:
        """Checksums of a few of a model's anchors, by which it is known under another name."""
        return self._marks.get(model, ())

    def left_out(self, earlier: Earlier) -> list[str]:
        """The models of the topic's anchors that this run does not have, under any name."""
        if not self._missing(earlier) and not earlier.is_partial:
            return []
        header = header_files(earlier.markup)
        then = {_stem(name) for name in header}
        newcomers = [name for name in self._checksums if _stem(name) not in then]
        return [
            name
            for name, marks in earlier.record.models.items()
            if not self._has_namesake(name, header)
            and not any(f"{x:08x}" in marks for new in newcomers for x in self._checksums[new])
        ]

    def absent(self, earlier: Earlier) -> list[str]:
        """The topic's anchors that may be in a model that was left out."""
        return self._missing(earlier) if self.left_out(earlier) else []

    def _missing(self, earlier: Earlier) -> list[str]:
        return [x for x in (*earlier.elements, *earlier.parties) if x not in self.connections]

    def _has_namesake(self, name: str, header: dict[str, str | None]) -> bool:
        # Two files of one name are told apart by a number, which shifts when one is left out.
        others = {project for project in header.values() if project} - {header.get(name)}
        return any(
            _stem(model) == _stem(name) and project not in others
            for model, project in self.models.items()
        )

    @cached_property
    def _checksums(self) -> dict[str, set[int]]:
        found = defaultdict(set)
        for connection in self.results.connections:
            for anchor in connection.anchors:
                found[anchor.model].add(zlib.crc32(anchor.global_id.encode(errors="replace")))
        return dict(found)

    @cached_property
    def _marks(self) -> dict[str, tuple[str, ...]]:
        return {
            model: tuple(f"{x:08x}" for x in heapq.nsmallest(_MARKS_PER_MODEL, checksums))
            for model, checksums in self._checksums.items()
        }


def has_load(connection: ConnectionResult) -> bool:
    return connection.utilization is not None


def when_found(topic: Topic, earlier: Earlier) -> Verdict | None:
    """For a topic that this run has too. None where there is nothing to say."""
    now = wording.title(topic)
    if earlier.last_event in CLOSING:
        return Verdict("Reopened", f"it is back. {now}.")
    if earlier.claims_a_fix:
        return Verdict("Reopened", f"it was marked {earlier.markup.status}, but remains. {now}.")
    if not earlier.is_closed:
        return None
    record = earlier.record
    complete = earlier.elements and not earlier.is_partial
    if (
        (topic.status == "fail" and record.status != "fail")
        or (record.codes and topic.status == "fail" and set(topic.codes) - set(record.codes))
        or (complete and set(topic.elements) - set(earlier.elements))
    ):
        return Verdict("Reopened", f"it has grown since it was closed. {now}.")
    state = "it still fails" if topic.status == "fail" else "it is still unchecked"
    return Verdict("Closed by decision", f"{state}, and stays closed unless it grows. {now}.")


def when_gone(earlier: Earlier, census: Census, topic_of: dict[str, Topic]) -> Verdict:
    """For a topic that this run does not have. `topic_of` is by the anchors' GlobalIds."""
    present = [x for x in earlier.elements if x in census.connections]
    now = list({id(c): c for x in present for c in census.connections[x]}.values())
    if doubt := _doubt(earlier, census, present, now):
        return Verdict("Not confirmed", doubt)
    if not present:
        return Verdict("Removed", "its anchors are no longer found in the model.")
    if heir := next((topic_of[x] for x in present if x in topic_of), None):
        rest = f'what remains is in other topics, such as "{wording.title(heir)}".'
        if _cause_is_cured(earlier, now):
            return Verdict("Fixed", f"this cause is gone; {rest}")
        return Verdict("Moved on", rest)
    ratios = [c.utilization for c in now if c.utilization is not None]
    if len(ratios) < len(now):
        return Verdict("Fixed", "every limit holds now. Strength is not checked without a load.")
    worst = "at" if len(now) == 1 else "the worst at"
    return Verdict("Fixed", f"it passes now, {worst} {percent(max(ratios))}.")


def _cause_is_cured(earlier: Earlier, now: Sequence[ConnectionResult]) -> bool:
    """Whether a cause that many shared is gone, though a few of them fail for other reasons."""
    statuses = {connection.status for connection in now}
    codes = {finding.code for connection in now for finding in connection.findings}
    return (
        guids.kind_of(earlier.markup.guid) == "cause"
        and "unchecked" not in statuses
        and statuses != {"fail"}
        and codes.isdisjoint(earlier.record.codes)
    )


def _doubt(
    earlier: Earlier, census: Census, present: Sequence[str], now: Sequence[ConnectionResult]
) -> str | None:
    record = earlier.record
    if not earlier.elements:
        return "the viewpoint no longer lists the anchors"
    if left_out := census.left_out(earlier):
        return f"the run was without {' and '.join(left_out)}"
    if len(present) < len(earlier.elements) and record.had_mapping and not census.has_mapping:
        return "the run was without the mapping that finds the anchors"
    if earlier.is_partial:
        # Any anchor of its models may have been among those that the viewpoint had no room for.
        everywhere = census.results.connections
        now = [c for c in everywhere if c.anchors[0].model in record.models] or now
    warnings = {f.code for c in now for f in c.findings if f.severity == "warning"}
    unchecked = warnings or any(c.status == "unchecked" for c in now)
    if record.status == "fail" and unchecked:
        return "some of the anchors are unchecked now"
    fewer_models = len(census.models) < len(header_files(earlier.markup))
    if fewer_models and "no-host" in warnings - set(record.codes):
        return "the model with the hosts was left out"
    if record.codes and set(record.codes) <= _WHATEVER_THE_LOAD:
        return None
    loaded = sum(all(map(has_load, census.connections[x])) for x in present)
    removed = len(earlier.elements) - len(present)
    expected = len(present) if record.loaded is None else record.loaded - removed
    if "overloaded" in record.codes and present:
        expected = min(max(expected, 1), len(present))
    table_left_out = record.had_table and not census.has_table and loaded < len(present)
    if loaded < min(expected, len(present)) or table_left_out:
        return "the loads were left out"
    return None


def _stem(name: str) -> str:
    return _SUFFIXES.sub("", name.lower())
