"""Shares tasks with a second process, where that is safe and pays.

The second process is a fork, since the open models and meshed hosts cannot be sent to a fresh
one in less time than it would save. Where there is no safe fork (Windows, macOS, a program with
threads, such as Blender) the same tasks run here, one after another, with the same results.
"""

import copyreg
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields
from multiprocessing.connection import Connection
from multiprocessing.sharedctypes import Synchronized
from operator import attrgetter
from typing import Any, TypeVar

from ifc_anchor.results import AnchorResult, AppliedLoad, Check, ConnectionResult, Limit, Sketch

Result = TypeVar("Result")


def can_share() -> bool:
    if sys.platform != "linux":
        return False
    return threading.active_count() == 1 and len(os.sched_getaffinity(0)) > 1


def run_all(
    tasks: Sequence[Callable[[], Result]], share: bool, starting: Callable[[int], None]
) -> list[Result]:
    """The tasks' results, in order. `starting` hears of each task that begins in this process."""
    done: dict[int, Result] = {}
    if not (share and len(tasks) > 1 and can_share()):
        for number, task in enumerate(tasks):
            starting(number)
            done[number] = task()
        return list(done.values())
    context = multiprocessing.get_context("fork")
    taken = context.Value("i", 0)
    receiver, sender = context.Pipe(duplex=False)
    helper = context.Process(target=_help, args=(tasks, taken, sender), daemon=True)
    helper.start()
    sender.close()
    try:
        for number in _claims(taken, len(tasks)):
            starting(number)
            done[number] = tasks[number]()
        done.update(_received(receiver))
    finally:
        helper.kill()
        helper.join()
        receiver.close()
    # What the helper did not deliver is done again here, so that its error is raised here.
    return [done[number] if number in done else task() for number, task in enumerate(tasks)]


def _claims(taken: "Synchronized[int]", count: int) -> Iterator[int]:
    while True:
        with taken.get_lock():
            number, taken.value = taken.value, taken.value + 1
        if number >= count:
            return
        yield number


def _help(
    tasks: Sequence[Callable[[], object]], taken: "Synchronized[int]", sender: Connection
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process ends this one
    for kind in (AnchorResult, AppliedLoad, Check, ConnectionResult, Limit, Sketch):
        copyreg.pickle(kind, _by_fields(kind))
    packed = []
    try:
        for number in _claims(taken, len(tasks)):
            packed.append(pickle.dumps((number, tasks[number]()), pickle.HIGHEST_PROTOCOL))
    finally:
        for one in packed:
            sender.send_bytes(one)
        os._exit(0)


def _by_fields(kind: type[Any]) -> Callable[[Any], Any]:
    """Pickles a dataclass as a call of its class, several times faster than by its state."""
    values = attrgetter(*(field.name for field in fields(kind)))
    return lambda one: (kind, values(one))


def _received(receiver: Connection) -> Iterator[tuple[int, Result]]:
    while True:
        try:
            yield pickle.loads(receiver.recv_bytes())
        except (EOFError, OSError):  # the helper has ended, or was ended
            return
