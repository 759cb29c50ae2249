"""Tells what has changed since a check began: in the model, in the scene, or on disk."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ifc_anchor.model import Array

from . import bonsai_adapter as bonsai
from .chosen_files import Inputs

_LISTENER = "ifc_anchor"
_SAME_AXES = 1e-6


class Watch:
    """The state at the start of one check. Close it when done."""

    def __init__(self, inputs: Inputs, catalogs: Iterable[Path]) -> None:
        import ifcopenshell.api

        self.file = bonsai.live_file()
        self.inputs = inputs
        self.scene_to_model = bonsai.scene_to_model()
        self.elements: dict[int, int] = {}  # step ids by their objects' session_uid
        paths = (*inputs.models, inputs.mapping, inputs.loads, *catalogs)
        self._stamps = {Path(path): stamp_of(Path(path)) for path in paths if path}
        self._uids, self._matrices = _poses()
        self._edited_count = bonsai.edited_count()
        self.accept_edits()
        ifcopenshell.api.add_pre_listener("*", _LISTENER, self._on_api_call)

    def close(self) -> None:
        import ifcopenshell.api

        ifcopenshell.api.remove_pre_listener("*", _LISTENER, self._on_api_call)

    def accept_edits(self) -> None:
        """Takes the model as it is now for the one that was checked."""
        self._last_edit = _last_edit(self.file)
        self._scripted = False

    def _on_api_call(self, _usecase: str, file: Any, _settings: object) -> None:
        # A script's edits are in no transaction, so the history does not show them.
        self._scripted |= file is self.file and file.transaction is None

    def edit(self) -> str:
        """In words, what was done to the model, apart from moving objects; or else nothing."""
        if self._scripted or _last_edit(self.file) is not self._last_edit:
            return "The model was edited."
        if bpy.context.mode != "OBJECT" or bonsai.edited_count() > self._edited_count:
            return "A shape was edited."
        return ""

    def file_change(self, inputs: Inputs) -> str:
        """Likewise for the other files."""
        if inputs != self.inputs:
            return "Other files were chosen."
        changed = (path for path, stamp in self._stamps.items() if stamp_of(path) != stamp)
        return next((f"{path.name} has changed." for path in changed), "")

    def shifts(self) -> dict[int, Array] | None:
        """How far each moved element has come; None if one is turned, scaled or gone."""
        uids, matrices = _poses()
        _, then, now = np.intersect1d(self._uids, uids, assume_unique=True, return_indices=True)
        if any(uid in self.elements for uid in np.delete(self._uids, then).tolist()):
            return None
        differences = matrices[now].astype(float) - self._matrices[then]
        shifts = {}
        for row in np.flatnonzero(differences.any(axis=(1, 2))):
            if step_id := self.elements.get(int(uids[now[row]])):
                if np.abs(differences[row, :3]).max() > _SAME_AXES:
                    return None
                shifts[step_id] = differences[row, 3, :3]
        return shifts


def _poses() -> tuple[Any, Any]:
    """Each object's session_uid, which outlasts undo and renaming, and its matrix by columns."""
    bpy.context.view_layer.update()
    objects = bpy.data.objects
    uids, matrices = np.empty(len(objects), np.int32), np.empty(16 * len(objects), np.float32)
    objects.foreach_get("session_uid", uids)
    objects.foreach_get("matrix_world", matrices)
    return uids, matrices.reshape(-1, 4, 4)


def _last_edit(file: Any) -> object:
    """Each of Bonsai's operators leaves a transaction, which is empty if it changed nothing."""
    transactions = (file.transaction, *reversed(file.history))
    return next((each for each in transactions if each and each.operations), None)


def stamp_of(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
