"""results.json: one JSON document, with each connection on a line of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from ifc_anchor.errors import InputError
from ifc_anchor.results import ConnectionResult, Results


@cache
def _run_adapter() -> TypeAdapter[Results]:
    return TypeAdapter(Results)


def results_schema() -> dict[str, Any]:
    """The JSON Schema of results.json."""
    return _run_adapter().json_schema()


def encode_connections(results: Results) -> list[bytes]:
    """Each connection as JSON, in the results' order."""
    dump = TypeAdapter(ConnectionResult).serializer.to_json
    return [dump(connection) for connection in results.connections]


def results_text(results: Results, encoded: Sequence[bytes] | None = None) -> Iterator[bytes]:
    """The document in pieces. `encoded` is `encode_connections(results)`, if that is at hand."""
    head = _run_adapter().dump_json(replace(results, connections=()))
    yield head.removesuffix(b"]}")  # `connections` is the last field
    for number, line in enumerate(encode_connections(results) if encoded is None else encoded):
        yield b",\n" if number else b"\n"
        yield line
    yield b"\n]}\n"


def write_results(results: Results, path: Path, encoded: Sequence[bytes] | None = None) -> None:
    with path.open("wb") as file:
        file.writelines(results_text(results, encoded))


def read_results(path: str | Path) -> Results:
    """The results stored in a results.json, or in the folder that holds one."""
    file = Path(path) / "results.json" if Path(path).is_dir() else Path(path)
    try:
        return _run_adapter().validate_json(file.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    except OSError as error:
        raise InputError(
            f"{file}: no results here. Run `ifc-anchor check` first, "
            "or name its output folder with --out."
        ) from error
    except ValidationError as error:
        problem = error.errors()[0]
        place = ".".join(str(part) for part in problem["loc"]) or "its text"
        cure = "Upgrade ifc-anchor." if place == "format" else "Run `ifc-anchor check` again."
        raise InputError(f"{file}: cannot be read at {place} ({problem['msg']}). {cure}") from error
