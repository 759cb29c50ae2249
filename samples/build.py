"""Builds the sample clinic: `python -m samples.build [FOLDER]`, from the repository's root."""

import shutil
import sys
from pathlib import Path

from samples.clinic_services import mechanical, plumbing
from samples.clinic_structure import structure
from samples.load_rows import LoadRows

CLINIC = Path(__file__).parent / "clinic"


def build(folder: Path = CLINIC) -> None:
    """Writes the three models and the load table, beside the mapping, which is typed by hand."""
    folder.mkdir(parents=True, exist_ok=True)
    loads = LoadRows()
    for make in (structure, mechanical, plumbing):
        make(loads).write(folder)
    loads.write(folder / "loads.csv")
    if not folder.samefile(CLINIC):
        shutil.copy(CLINIC / "mapping.toml", folder)


if __name__ == "__main__":
    build(Path(sys.argv[1]) if len(sys.argv) > 1 else CLINIC)
