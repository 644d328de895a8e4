from hypothesis import given
from hypothesis import strategies as st

from core.tables.files.plain_columns import PlainText

PIECES = ["", " ", "1", "12,5", "Pyhäjärvi", "12345678", "x" * 16, "ä" * 140, "\u00a0"]
cells = st.lists(st.sampled_from(PIECES), max_size=3).map("".join)


@given(st.lists(st.lists(cells, min_size=1, max_size=4), min_size=1, max_size=12))
def test_columns_are_those_of_splitting_each_line(rows):
    columns = list(PlainText("".join(";".join(row) + "\n" for row in rows).encode(), ";").columns())
    width = max(map(len, rows))
    assert [[column[row] for column in columns] for row in range(len(rows))] == [
        [cell.strip() for cell in row] + [""] * (width - len(row)) for row in rows
    ]
    assert all(column.texts[0] == "" and len(set(column.texts)) == len(column.texts) for column in columns)
