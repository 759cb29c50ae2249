"""Rewrites the generated tables of docs/catalog.md: `python -m tests.catalog.docs_table`."""

import re
from collections import defaultdict
from pathlib import Path

from ifc_anchor.catalog import load_catalog
from ifc_anchor.catalog.cells import KINDS, cell_text
from ifc_anchor.catalog.headings import size_text
from ifc_anchor.catalog.listing import listing

PAGE = Path(__file__).resolve().parents[2] / "docs" / "catalog.md"


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def reports_table(catalog):
    return table(
        ["Report", "Holder", "Products", "Dated", "Renewal due", "ACI 318"],
        [
            [
                report.number,
                report.holder,
                ", ".join(p.name for p in catalog.products if report in {r.report for r in p.rows}),
                f"{report.issued:%b %Y}"
                + (f", revised {report.revised:%b %Y}" if report.revised else ""),
                f"{report.renewal:%b %Y}",
                ", ".join(e.removeprefix("ACI 318") for e in report.editions) or "none (masonry)",
            ]
            for report in catalog.reports
        ],
    )


def doubtful_table(catalog):
    """Each bound or missing value once, under the first use that has it."""
    rows = []
    for product in catalog.products:
        every, doubtful = defaultdict(dict), defaultdict(dict)
        for listed in listing(product):
            size = size_text(listed.row.size)
            every[listed.figure][size] = None
            for name, value in listed.cells.items():
                if value.standing in ("bound", "missing"):
                    figure = listed.figure if value.table not in _tables_of(doubtful, name) else ""
                    doubtful[listed.row.report.number, figure, name, value][size] = None
        for (report, figure, name, value), sizes in doubtful.items():
            shown = cell_text(name, value) + (f" {KINDS[name].unit}" if value.number else "")
            rows.append(
                [
                    product.name,
                    ", ".join(dict.fromkeys(filter(None, (report, value.table, figure)))),
                    "all" if sizes == every[figure] else "; ".join(sizes),
                    f"`{name}`",
                    shown.strip() + (", bound" if value.standing == "bound" else ""),
                    value.note,
                ]
            )
    return table(["Product", "Source", "Sizes", "Row", "Value", "Why"], rows)


def _tables_of(doubtful, name):
    """The solid-concrete tables already listed for this row, which deck rows only inherit."""
    return {value.table for _, figure, row, value in doubtful if row == name and not figure}


def regenerated(page):
    catalog = load_catalog()
    for name, text in (("reports", reports_table(catalog)), ("doubtful", doubtful_table(catalog))):
        between = rf"(<!-- {name} -->\n).*?(?=<!-- end -->)"
        page, count = re.subn(
            between, lambda found, text=text: found[1] + text, page, flags=re.DOTALL
        )
        assert count == 1, f"the page has lost its marker for {name}"
    return page


if __name__ == "__main__":
    PAGE.write_text(regenerated(PAGE.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
