"""The imported tables as members of a project file. The format is described in docs/project-tables.md."""

import io
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields, is_dataclass
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

from core.messages import InputError
from core.tables.archive.source_table import SourceTable
from core.tables.model.cells import Cells, Origin, Sheet, check_size
from core.tables.model.plan import Corrections, Plan
from core.tables.model.settings import ROLES_OF_KIND, Choices, ImportOptions
from core.tables.values.units import SIZES

FORMAT = 2
INDEX = "tables/index.json"
_CODES = np.dtype("<i4")


def pack(tables: Sequence[SourceTable]) -> dict[str, bytes]:
    members = {INDEX: _json({"format": FORMAT, "tables": [_entry(table) for table in tables]})}
    for number, table in enumerate(tables, 1):
        codes = io.BytesIO()
        np.save(codes, np.array([cells.codes for cells in table.sheet.columns], _CODES), allow_pickle=False)
        members[f"tables/{number}/codes.npy"] = codes.getvalue()
        members[f"tables/{number}/texts.json"] = _json([cells.texts for cells in table.sheet.columns])
    return members


def unpack(members: Mapping[str, bytes]) -> tuple[SourceTable, ...]:
    try:
        index = json.loads(members[INDEX])
        if index["format"] > FORMAT:
            raise InputError("newer_tables", "The project's data were saved by a newer version of Vendace.")
        return tuple(_table(entry, members, number) for number, entry in enumerate(index["tables"], 1))
    except (LookupError, ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError("damaged_tables", "The data in the project are damaged.") from error


def _json(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def _entry(table: SourceTable) -> dict[str, Any]:
    options = table.choices.options.to_json()
    return {
        "origin": asdict(table.sheet.origin),
        "plan": asdict(table.plan),
        "corrections": asdict(table.corrections),
        "options": {name: value for name, value in options.items() if value is not None},
        "roles": sorted(table.choices.roles.items()),
        "rules": table.rules,
    }


def _table(entry: dict[str, Any], members: Mapping[str, bytes], number: int) -> SourceTable:
    texts = _typed(json.loads(members[f"tables/{number}/texts.json"]), tuple[tuple[str, ...], ...])
    codes = _codes(members[f"tables/{number}/codes.npy"])
    columns = tuple(Cells(*column) for column in zip(texts, codes, strict=True))
    table = SourceTable(
        Sheet(_typed(entry["origin"], Origin), columns),
        _typed(entry["plan"], Plan),
        Choices(
            ImportOptions.from_json(entry["options"]),
            dict(_typed(entry["roles"], tuple[tuple[int, str], ...])),
        ),
        _typed(entry["corrections"], Corrections),
        _typed(entry.get("rules", 1), int),
    )
    _check(table)
    return table


def _codes(content: bytes) -> np.ndarray:
    # Read by hand, since numpy would allocate whatever size a damaged header claims.
    file = io.BytesIO(content)
    np.lib.format.read_magic(file)
    shape, by_column, dtype = np.lib.format.read_array_header_1_0(file)
    if dtype != _CODES or by_column or len(shape) != 2:
        raise ValueError("not a table of codes")
    return np.frombuffer(content, _CODES, offset=file.tell()).reshape(shape)


def _check(table: SourceTable) -> None:
    sheet, plan = table.sheet, table.plan
    check_size(sheet.origin.file, sheet.height, len(sheet.columns))
    is_sound = (
        len(plan.columns) == len(sheet.columns)
        and all(column.role in ("", *ROLES_OF_KIND[plan.kind]) for column in plan.columns)
        and all(0 <= row < sheet.height for row in (*plan.header_rows, plan.first_row))
        and all(cells.texts[0] == "" for cells in sheet.columns)
        and all(0 <= cells.codes.min() <= cells.codes.max() < len(cells.texts) for cells in sheet.columns)
        and all(
            0 <= row < sheet.height and 0 <= place < len(sheet.columns)
            for row, place, _ in table.corrections.cells
        )
        and all(column.unit in ("", *SIZES.get(column.role, ())) for column in plan.columns)
        and plan.date_order in ("", "dmy", "mdy", "ymd")
        and set(plan.sex_codes.values()) <= {"", "female", "male"}
    )
    if not (is_sound and table.reading.rows_read):
        raise ValueError("the plan does not fit the cells")


def _typed(value: Any, hint: Any) -> Any:
    """A JSON value as the declared type. Raises TypeError if it is anything else."""
    container, parts = get_origin(hint), get_args(hint)
    if isinstance(hint, type) and is_dataclass(hint):
        hints = get_type_hints(hint)
        return hint(
            **{
                item.name: _typed(value[item.name], hints[item.name])
                for item in fields(hint)
                if item.name in value
            }
        )
    if container is dict:
        return {name: _typed(item, parts[1]) for name, item in value.items()}
    if container is tuple and isinstance(value, list):
        if parts == (str, ...) and all(type(item) is str for item in value):
            return tuple(value)
        hinted = [parts[0]] * len(value) if parts[-1] is ... else parts
        return tuple(_typed(item, part) for item, part in zip(value, hinted, strict=True))
    if type(value) is not hint:
        raise TypeError(f"{value!r} is not {hint}")
    return value
