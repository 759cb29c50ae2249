"""The calculation package: a PDF for the engineer of record to review, sign and submit."""

import json
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from ifc_anchor.outputs.package.content import content
from ifc_anchor.results import Results

__all__ = ["write_package"]


def write_package(
    results: Results, path: Path, connection_ids: Sequence[str] | None = None
) -> None:
    """Write the calculations of these connections, or else of the governing one of each type."""
    import typst

    # Users' text reaches Typst only as JSON, so none of it is ever read as markup.
    data = json.dumps(content(results, connection_ids or ()), ensure_ascii=False)
    template = (files(__name__) / "package.typ").read_bytes()
    path.write_bytes(typst.compile(template, sys_inputs={"data": data}, ignore_system_fonts=True))
