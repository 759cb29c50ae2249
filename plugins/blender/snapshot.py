"""Copies the live model to disk in small steps, between which Blender stays responsive."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

ENTITIES_PER_STEP = 1000


def write_snapshot(file: Any, name: str, path: Path) -> Iterator[float]:
    """Yields the share that is written. Start again if the model changes meanwhile."""
    import ifcopenshell

    empty = ifcopenshell.file(schema=file.schema_identifier)
    empty.header.file_name.name = name
    for field in ("originating_system", "preprocessor_version"):  # these choose the preset
        setattr(empty.header.file_name, field, getattr(file.header.file_name, field) or "")
    head, end, tail = empty.to_string().rpartition("ENDSEC;")
    ids = getattr(file, "wrapped_data", file).entity_names()  # 0.9 has no wrapped_data
    with path.open("w", encoding="utf-8") as stream:
        stream.write(head)
        for start in range(0, len(ids), ENTITIES_PER_STEP):
            some = ids[start : start + ENTITIES_PER_STEP]
            stream.writelines(f"{file.by_id(step_id).to_string()};\n" for step_id in some)
            yield (start + len(some)) / len(ids)
        stream.write(end + tail)
