"""Which connections a package works out."""

from collections.abc import Sequence

from ifc_anchor.errors import InputError, nearest
from ifc_anchor.outputs.overview import AnchorType
from ifc_anchor.results import ConnectionResult, Results, Status

# An unchecked connection has no whole calculation to show, so it stands for a type only if alone.
_RANK: dict[Status, int] = {"fail": 0, "pass": 1, "no-load": 2, "unchecked": 3}


def governing(kind: AnchorType) -> ConnectionResult:
    """The type's worst failure, else its highest utilization, else its least strength."""
    return min(
        kind.connections,
        key=lambda each: (_RANK[each.status], -(each.utilization or 0), each.tension_capacity or 0),
    )


def named(results: Results, names: Sequence[str]) -> list[ConnectionResult]:
    """The connections with these ids, names or anchors' GlobalIds, each once, in that order."""
    by_id = {connection.id: [connection] for connection in results.connections}
    by_other: dict[str, list[ConnectionResult]] = {}
    for connection in results.connections:
        for name in {connection.name, *(anchor.global_id for anchor in connection.anchors)}:
            by_other.setdefault(name, []).append(connection)
    found: dict[int, ConnectionResult] = {}
    for name in names:
        if not (connections := by_id.get(name) or by_other.get(name)):
            near = nearest(name, (connection.name for connection in results.connections))
            cure = f'Did you mean "{near}"?' if near else "Take its name from report.html."
            raise InputError(f'The results have no connection "{name}". {cure}')
        found |= {id(connection): connection for connection in connections}
    return list(found.values())
