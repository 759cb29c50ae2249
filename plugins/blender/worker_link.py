"""Blender's end of the pipes to `worker.py`."""

import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Generator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from ifc_anchor.errors import InputError

Step = tuple[str, float]  # what is being done, and the share of it that is done

_ANSWER_SECONDS = 0.005
_SCRIPT = Path(__file__).with_name("worker.py")
# IfcOpenShell prints, and tries to import bpy, as soon as it is imported. So the answers' pipe is
# set apart first, and bpy is ruled out.
_START = """
import os, runpy, sys
sys.argv.append(str(os.dup(1)))
os.dup2(2, 1)
sys.modules["bpy"] = None
runpy.run_path(sys.argv[1], run_name="__main__")
"""


class WorkerStopped(RuntimeError):
    """The process ended by itself, and its run is lost."""


class Worker:
    """One checking process. Ask one thing at a time."""

    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (open as long as the process)
        self._requests: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._answers: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-s", "-X", "utf8", "-c", _START, str(_SCRIPT)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            # Blender's Python finds the extensions' packages only inside Blender.
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        for work, pipe in ((self._send, self._process.stdin), (self._listen, self._process.stdout)):
            threading.Thread(target=work, args=(pipe,), daemon=True).start()

    def ask(self, stage: str, method: str, *arguments: object) -> Generator[Step, None, Any]:
        """Yields the progress until the answer is there, and returns that."""
        self._requests.put(pickle.dumps((method, arguments)))
        step = stage, 0.0
        while True:
            yield step
            try:
                kind, value = self._answers.get(timeout=_ANSWER_SECONDS)
            except queue.Empty:
                continue
            if kind == "done":
                return value
            if kind == "refused":
                raise InputError(value)
            if kind == "ended":
                raise WorkerStopped(self._last_words())
            name, done, total = value
            step = name, done / total if total else 0.0

    def stop(self) -> None:
        self._requests.put(None)
        self._process.kill()
        self._process.wait()
        self._log.close()

    def _send(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:  # `_listen` tells of a process that has ended
            while request := self._requests.get():
                pipe.write(request)
                pipe.flush()

    def _listen(self, pipe: IO[bytes]) -> None:
        try:
            with suppress(EOFError, pickle.UnpicklingError), pipe:
                while True:
                    self._answers.put(pickle.load(pipe))
        finally:
            self._answers.put(("ended", None))

    def _last_words(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=2)
        self._log.seek(0)
        log = self._log.read().decode("utf-8", errors="replace").strip()
        print(log, file=sys.stderr)
        cause = log.splitlines()[-1] if log else f"exit code {self._process.returncode}"
        return f"The check stopped unexpectedly ({cause}). Blender's console has the details."
