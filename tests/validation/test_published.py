import pytest

from tests.validation.table import EXAMPLES, PAGE, table


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.__name__)
def test_published_values_are_reproduced(example):
    rows = list(example())
    off = [
        row
        for row in rows
        if row.ours != pytest.approx(row.right or row.published, rel=row.tolerance)
    ]
    assert rows
    assert off == []


def test_the_docs_show_these_figures():
    assert PAGE.read_text("utf-8").endswith(table()), "run: python -m tests.validation.table"
