"""CSV, TSV and pasted text, split into cells."""

import csv
import io
import re
from collections import Counter
from itertools import zip_longest

import numpy as np
import pandas as pd

from core.messages import InputError
from core.tables.files.decoding import to_utf8
from core.tables.files.faults import not_a_table
from core.tables.files.plain_columns import PlainText
from core.tables.model.cells import HEAD_ROWS, Cells, Origin, Sheet, check_size
from core.tables.values.headings import header_score

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_SEP_LINE = re.compile(rb'"?sep=([\t;,|])"?[\t;,]*\n', re.IGNORECASE)
_OTHER_DOCUMENT = re.compile(rb'\s*(\{\s*["\\]|\[\s*[\[{]|%PDF)')  # JSON, RTF, PDF
_UNSPLIT = re.compile(r"\d[\t;].*\d[\t;]")
_MANY_LINES = 20_000
_MAX_PLAIN_BYTES = 2**26  # beyond it, pandas needs less memory
_SAMPLE_BYTES = 100_000  # under the csv module's limit for one field


def read_text(content: bytes, name: str, encoding: str | None = None, delimiter: str | None = None) -> Sheet:
    content, encoding = to_utf8(content, name, encoding)
    if _OTHER_DOCUMENT.match(content):
        raise not_a_table(name)
    first_row = 1
    if declared := _SEP_LINE.match(content):
        content, first_row = content[declared.end() :], 2
        delimiter = delimiter or declared[1].decode()
    if content.endswith(b"\n\n") or not content.endswith(b"\n"):
        content = content.rstrip(b"\n") + b"\n"
    lines = content.count(b"\n")
    check_size(name, lines, 1)
    sample = content[:_SAMPLE_BYTES].decode(errors="ignore")
    delimiter = delimiter or _find_delimiter(sample)
    if delimiter == " ":
        content = re.sub(rb"(?m)^ +| +$", b"", content)
    head = _split(sample, delimiter)
    if _has_row_names(sample, head):
        content, head[0] = b'""' + delimiter.encode() + content, ["", *head[0]]
    widths = [len(row) for row in head]
    origin = Origin(name, "", first_row, encoding, delimiter, tuple(widths))
    if lines > _MANY_LINES and delimiter != " " and b'"' not in content and len(content) < _MAX_PLAIN_BYTES:
        text = PlainText(content, delimiter)
        check_size(name, lines, text.width)
        return Sheet(origin, tuple(text.columns()))
    width = max(_widest_line(content, delimiter), *widths)
    check_size(name, lines, width)
    columns = _columns(content, origin, width, _repetitive(head) if lines > _MANY_LINES else [])
    if b'"' in content:
        _refuse_swallowed_lines(columns, origin)
    return Sheet(origin, columns)


def _split(sample: str, delimiter: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
    return [row for _, row in zip(range(HEAD_ROWS), reader, strict=False)]


def _has_row_names(sample: str, head: list[list[str]]) -> bool:
    """R's `write.table` puts a quoted name before each row, and no header over the names."""
    lines, rows = sample.splitlines()[: len(head) - 1], head[1:-1]
    are_named = len(rows) > 1 and all(line.startswith('"') for line in lines)
    return are_named and all(len(row) == len(head[0]) + 1 and row[0].isdigit() for row in rows)


def _find_delimiter(sample: str) -> str:
    """The one that gives the best header, and then the most rows of one width."""

    def merit(delimiter: str) -> tuple[float, int]:
        rows = _split(sample, delimiter)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        # A cell with several numbers between tabs or semicolons is data cut in the wrong place.
        possible = [row for row in rows[:40] if len(row) > 1 and not any(map(_UNSPLIT.search, row))]
        score = max(map(header_score, possible), default=0)
        return max(score, 0) // 2, max(widths.values(), default=0)

    merits = {delimiter: merit(delimiter) for delimiter in "\t;,|" if delimiter in sample}
    lines = [line for line in sample.split("\n")[:HEAD_ROWS] if line.strip()]
    merits = {mark: found for mark, found in merits.items() if found[0] or found[1] >= len(lines) / 2}
    best = max(merits, key=merits.__getitem__, default="")
    if best and merits[best][0]:
        return best
    if (spaced := merit(" "))[0] >= 2 and spaced[1] >= len(lines) / 2 and best in ("", ","):
        return " "
    for mark in "\t;|":  # with no header to go by, commas beside these are decimal commas
        if mark in merits:
            return mark
    is_one_column = lines and "," not in lines[0] and header_score([lines[0]]) >= 2
    return "," if best and not is_one_column else "\t"


def _widest_line(content: bytes, delimiter: str) -> int:
    """At least the number of fields in any line. Pandas must be told, or it may cut a long line short."""
    if b'"' in content:
        content = re.sub(rb'"(?<![^\n\t;,| ]")[^"]*"', b"", content)
    others = bytes(set(range(256)) - {ord(delimiter), ord("\n")})
    skeleton = np.frombuffer(content.translate(None, others), np.uint8)
    return int(np.diff(np.flatnonzero(skeleton == ord("\n")), prepend=-1).max())


def _repetitive(head: list[list[str]]) -> list[int]:
    """The columns that pandas reads faster as categories. For running numbers that is much slower."""
    columns = zip_longest(*head[len(head) // 2 :])
    return [place for place, cells in enumerate(columns) if len(set(cells)) < 0.9 * len(cells)]


def _columns(content: bytes, origin: Origin, width: int, repetitive: list[int]) -> tuple[Cells, ...]:
    full_line = origin.delimiter.join("x" * width).encode() + b"\n"
    try:
        frame = pd.read_csv(
            io.BytesIO(full_line + content),
            sep=origin.delimiter,
            names=range(width),
            dtype={place: "category" if place in repetitive else object for place in range(width)},
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError as error:
        line = re.search(r"(?:row|line) (\d+)", str(error))
        raise _open_quote(origin, max(int(line[1]) - 1, 0) if line else 0) from None
    return tuple(_cells(frame[place].iloc[1:]) for place in range(width))


def _cells(column: pd.Series) -> Cells:
    codes, found = pd.factorize(column.array)
    texts = np.asarray(found, object).tolist()
    if "" in texts or list(map(str.strip, texts)) != texts:
        return Cells.coded(texts, codes)
    return Cells(("", *texts), codes.astype(np.int32) + 1)  # spares a running number a second hashing


def _refuse_swallowed_lines(columns: tuple[Cells, ...], origin: Origin) -> None:
    """A stray quotation mark makes one cell of all the lines up to the next."""
    least = max(len(columns) - 1, 1)
    for cells in columns:
        for code, text in enumerate(cells.texts):
            if "\n" in text and text.count(origin.delimiter) >= least * text.count("\n"):
                row = int(np.argmax(cells.codes == code))
                if sum(character.isdigit() for character in text) >= least and origin.delimiter != " ":
                    raise _open_quote(origin, row)


def _open_quote(origin: Origin, row: int) -> InputError:
    return InputError(
        "open_quote",
        "In {file}, a quotation mark on row {row} is not closed. Remove it and try again.",
        file=origin.file,
        row=origin.first_row + row,
    )
