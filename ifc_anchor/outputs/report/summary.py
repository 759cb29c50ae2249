"""The parts of the page that can be read without JavaScript."""

from collections.abc import Iterable, Sequence
from html import escape

from ifc_anchor.outputs import overview
from ifc_anchor.outputs.overview import AnchorType, counted
from ifc_anchor.outputs.palette import STYLES
from ifc_anchor.results import Notice, ReportInfo, Results

_OPEN_NOTICES = 3  # more would push the plan off the screen


def sections(results: Results, types: Sequence[AnchorType]) -> dict[str, str]:
    """HTML for the template's placeholders."""
    anchors = sum(kind.anchor_count for kind in types)
    facts = [
        results.project.number,
        f"{counted(anchors, 'anchor')} in {counted(len(results.connections), 'connection')}",
        results.design.code,
        results.created[:10],
    ]
    basis = overview.project_rows(results) + overview.design_rows(results)
    return {
        "facts": escape(" · ".join(filter(None, facts))),
        "verdict": escape(overview.verdict(results)),
        "tiles": _tiles(results),
        "notices": _notices(results.notices),
        "types": _table(overview.TYPE_HEADINGS, map(overview.type_row, types)),
        "basis": _terms(basis) + _assumptions(types),
        "reports": "".join(_report(results, report) for report in results.reports)
        or "<p>No evaluation report was used.</p>",
        "files": _table(overview.FILE_HEADINGS, overview.file_rows(results)),
        "responsibility": escape(overview.RESPONSIBILITY),
    }


def _tiles(results: Results) -> str:
    return "".join(
        f'<button type="button" class="tile {status}" value="{status}" aria-pressed="false">'
        f'<span class="symbol" aria-hidden="true">{STYLES[status].symbol}</span>'
        f"<b>{count:,}</b> <strong>{STYLES[status].word}</strong> "
        f"<small>{STYLES[status].meaning}</small></button>"
        for status, count in results.counts().items()
    )


def _notices(notices: Sequence[Notice]) -> str:
    warnings = [notice for notice in notices if notice.severity == "warning"]
    notes = [notice for notice in notices if notice.severity != "warning"]
    lines = [
        f'<p class="notice {notice.severity}"><b>{notice.severity.capitalize()}</b> '
        f"{escape(notice.message)}</p>"
        for notice in warnings + notes
    ]
    shown = min(len(warnings), _OPEN_NOTICES) if len(lines) > 1 else 1
    folded = [(len(warnings) - shown, "more warning"), (len(notes), "note")]
    label = " and ".join(counted(count, noun) for count, noun in folded if count > 0)
    rest = f"<details><summary>{label} on this run</summary>{''.join(lines[shown:])}</details>"
    return "".join(lines[:shown]) + (rest if lines[shown:] else "")


def _assumptions(types: Sequence[AnchorType]) -> str:
    rows = overview.assumption_rows(types)
    return f"<h3>Assumed</h3>{_table(('Assumption', 'Types'), rows)}" if rows else ""


def _report(results: Results, report: ReportInfo) -> str:
    conditions = "".join(f"<li>{escape(condition)}</li>" for condition in report.conditions)
    return (
        f"<details><summary><b>{escape(report.number)}</b> "
        f"{escape(overview.report_facts(results, report))}</summary><ul>{conditions}</ul></details>"
    )


def _terms(rows: Iterable[tuple[str, str]]) -> str:
    terms = "".join(f"<dt>{escape(name)}</dt><dd>{escape(value)}</dd>" for name, value in rows)
    return f"<dl>{terms}</dl>"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f'<th scope="col">{escape(heading)}</th>' for heading in headings)
    body = "".join(
        f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in rows
    )
    return (
        f'<div class="scroll"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )
