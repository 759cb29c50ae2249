"""Outputs are written whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ifc_anchor.errors import InputError


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files replace those in `folder` at the end, all of them or none."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".writing-", dir=folder))
        try:
            (scratch / "new").mkdir()
            yield scratch / "new"
            _swap(scratch, folder)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise InputError(
            f"{folder}: cannot write here ({error.strerror or error}). "
            "Choose another folder, or make room in this one."
        ) from error


def _swap(scratch: Path, folder: Path) -> None:
    names = sorted(path.name for path in (scratch / "new").iterdir())
    earlier = [name for name in names if (folder / name).exists()]
    for name in earlier:
        _require_writable(folder / name)
        try:
            os.link(folder / name, scratch / f"old-{name}")
        except OSError:  # FAT and some network drives have no hard links
            shutil.copy2(folder / name, scratch / f"old-{name}")
    done = []
    try:
        for name in names:
            try:
                (scratch / "new" / name).replace(folder / name)
            except OSError as error:
                raise _locked(folder / name) from error
            done.append(name)
    except BaseException:
        for name in done:
            if name in earlier:
                (scratch / f"old-{name}").replace(folder / name)
            else:
                (folder / name).unlink()
        raise


def _require_writable(path: Path) -> None:
    try:
        path.open("r+b").close()
    except OSError as error:
        raise _locked(path) from error


def _locked(path: Path) -> InputError:
    return InputError(
        f"{path}: cannot be replaced. Close it in Excel or any other program that has it open, "
        "then run again. The earlier outputs are unchanged."
    )
