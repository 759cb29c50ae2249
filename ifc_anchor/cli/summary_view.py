"""What `check` prints: the counts, the worst connections, and the files written."""

import shlex
from collections import Counter
from collections.abc import Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ifc_anchor.cli import RESULTS
from ifc_anchor.cli.terminal import COLORS
from ifc_anchor.outputs.palette import STYLES
from ifc_anchor.pipeline.writing import Written
from ifc_anchor.results import ConnectionResult, Results
from ifc_anchor.units import percent

WORST = 8
CAUSES = 5
NOTICES = 12


def show_summary(results: Results, written: Written, console: Console) -> None:
    connections = results.connections
    if connections:
        anchors = sum(len(connection.anchors) for connection in connections)
        heading = f"{_counted(anchors, 'anchor')} in {_counted(len(connections), 'connection')}"
        console.print(f"{heading} ({results.design.code})", style="bold")
        for status, count in results.counts().items():
            line = Text(f"{count:>9,} {status:<10}", style=COLORS[status] if count else "dim")
            console.print(line.append(STYLES[status].meaning, style="not bold default"))
    failing = [connection for connection in connections if connection.status == "fail"]
    _show_failing(failing, console)
    _show_unchecked([c for c in connections if c.status == "unchecked"], console)
    _show_notices(results, written.issues.notes, console)
    console.print(f"\nIssues: {written.issues.summary()}.")
    console.print("Written:", style="bold")
    for path in written.paths:
        console.print(f"  {path}", soft_wrap=True)
    if connections:
        folder, first = written.paths[0].parent, (_worst_first(failing) or connections)[0]
        where = "" if folder == RESULTS else f" --out {shlex.quote(folder.as_posix())}"
        console.print(
            f"\nOpen report.html, or run: ifc-anchor explain {shlex.quote(first.id)}{where}",
            soft_wrap=True,
        )


def _worst_first(failing: Sequence[ConnectionResult]) -> list[ConnectionResult]:
    return sorted(failing, key=lambda connection: -(connection.utilization or 0.0))


def _show_failing(failing: Sequence[ConnectionResult], console: Console) -> None:
    if not failing:
        return
    console.print("\nWorst connections" if len(failing) > WORST else "\nFailing", style="bold")
    table = Table(box=None, pad_edge=False, header_style="dim")
    for heading in ("Connection", "Storey", "Used", "Fault", "Fix"):
        table.add_column(heading, justify="right" if heading == "Used" else "left", overflow="fold")
    for connection in _worst_first(failing)[:WORST]:
        used = "" if connection.utilization is None else percent(connection.utilization)
        cures = [fix.message for fix in connection.fixes]
        cures += [finding.title for finding in connection.findings if finding.code == "no-fix"]
        fix = cures[0] if cures else ""
        table.add_row(connection.name, connection.storey, used, connection.findings[0].title, fix)
    console.print(table)
    if len(failing) > WORST:
        console.print(f"and {len(failing) - WORST:,} more.")


def _show_unchecked(unchecked: Sequence[ConnectionResult], console: Console) -> None:
    causes = [
        finding
        for connection in unchecked
        for finding in {f.cause: f for f in connection.findings if f.severity == "warning"}.values()
    ]
    if not causes:
        return
    messages = {finding.cause: finding.message for finding in reversed(causes)}
    counts = Counter(finding.cause for finding in causes)
    console.print("\nUnchecked, and what to supply", style="bold")
    table = Table.grid(padding=(0, 1))
    table.add_column(justify="right", min_width=9)
    for cause, count in counts.most_common(CAUSES):
        table.add_row(f"{count:,}", messages[cause])
    console.print(table)
    if len(counts) > CAUSES:
        console.print(f"and {_counted(len(counts) - CAUSES, 'more cause')}.")


def _show_notices(results: Results, more: Sequence[str], console: Console) -> None:
    notices = sorted(results.notices, key=lambda notice: notice.severity == "note")
    lines = [(notice.severity, notice.message) for notice in notices[:NOTICES]]
    lines += [("warning", note) for note in more]
    if lines:
        console.print()
    for severity, message in lines:
        label = Text(
            f"{severity.capitalize()}: ", style="yellow" if severity == "warning" else "dim"
        )
        console.print(Text.assemble(label, message), soft_wrap=not console.is_terminal)
    if len(notices) > NOTICES:
        console.print(f"report.html has {len(notices) - NOTICES:,} more.")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
