"""The console, and progress on it."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, TaskProgressColumn, TextColumn
from rich.progress import Progress as Bar

from ifc_anchor.model import Progress

COLORS = {"fail": "bold red", "unchecked": "bold yellow", "no-load": "cyan", "pass": "green"}
QUIET = 5.0  # seconds of work before a log, unlike a terminal, is told of progress


def console() -> Console:
    """Markup is off, so that a name such as `[bold]` stays text."""
    width = None if sys.stdout.isatty() else 120
    return Console(markup=False, highlight=False, emoji=False, width=width)


@contextmanager
def progress_shown(timings: bool = False) -> Iterator[Progress]:
    """A bar on a terminal; in a log, a line for each stage of long work."""
    errors = Console(stderr=True)
    columns = (TextColumn("{task.description}"), BarColumn(), TaskProgressColumn())
    # Without a refreshing thread, the run may fork.
    bar = Bar(*columns, console=errors, transient=True, auto_refresh=False)
    task = bar.add_task("")
    starts: list[tuple[str, float]] = []

    def report(stage: str, done: int, total: int) -> None:
        nonlocal task
        if not starts or starts[-1][0] != stage:
            starts.append((stage, time.perf_counter()))
            bar.remove_task(task)
            task = bar.add_task(stage, total=total or None)
            if not errors.is_terminal and starts[-1][1] - starts[0][1] > QUIET:
                print(f"{stage}...", file=sys.stderr, flush=True)
        bar.update(task, completed=done, refresh=errors.is_terminal)

    if errors.is_terminal:
        bar.start()
    try:
        yield report
    finally:
        if errors.is_terminal:
            bar.stop()
    if timings:
        seconds: dict[str, float] = {}
        ends = [*(start for _, start in starts[1:]), time.perf_counter()]
        for (stage, start), end in zip(starts, ends, strict=True):
            seconds[stage] = seconds.get(stage, 0.0) + end - start
        for stage, spent in seconds.items():
            print(f"{stage}: {spent:.2f}", file=sys.stderr)
