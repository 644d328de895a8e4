"""What the user may decide about an import. Whatever is left open is found from the file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from core.i18n import N_, _
from core.messages import InputError
from core.options import Options, option

KINDS = {
    "fish": N_("Fish samples"),
    "series": N_("Yearly series"),
    "logbook": N_("Logbook"),
    "female_shares": N_("Female share by age"),
    "cycle_summaries": N_("Cycle summaries"),
}
ROLES = {
    "lake": N_("Lake"),
    "species": N_("Species"),
    "gear": N_("Gear"),
    "date": N_("Date"),
    "year": N_("Year"),
    "month": N_("Month"),
    "day": N_("Day"),
    "year_class": N_("Year class"),
    "age": N_("Age"),
    "plus": N_("Plus growth"),
    "sex": N_("Sex"),
    "length": N_("Length"),
    "weight": N_("Weight"),
    "count": N_("Number of fish"),
    "effort": N_("Effort"),
    "catch": N_("Catch"),
    "recruits": N_("Recruits"),
    "stock": N_("Spawning stock"),
    "larvae": N_("Larvae"),
    "index": N_("Other index"),
    "series": N_("Series"),
    "lag": N_("Lag"),
    "female": N_("Female share"),
    "se": N_("Standard error"),
    "years": N_("Years"),
    "lw": N_("Longest saw blade"),
    "turns": N_("Turns"),
    "length_type": N_("Kind of length"),
    "sample_size": N_("Fish in the sample"),
    "haul": N_("Haul"),
    "effort_unit": N_("Unit of effort"),
    "nights": N_("Nights in the water"),
    "grade": N_("Size grade"),
}
_WHEN = ("date", "year", "month", "day")
_OF_A_FISH = ("age", "sex", "length", "weight", "year_class", "plus")
ROLES_OF_KIND = {
    "fish": ("lake", "species", "gear", *_WHEN, *_OF_A_FISH, "count", "effort", "length_type", "sample_size"),
    "series": (
        "lake",
        "species",
        "date",
        "year",
        "series",
        "recruits",
        "stock",
        "larvae",
        "catch",
        "index",
        "lag",
    ),
    "logbook": (
        "lake",
        "species",
        "gear",
        *_WHEN,
        "effort",
        "effort_unit",
        "catch",
        "haul",
        "nights",
        "grade",
    ),
    "female_shares": ("lake", "age", "female", "se", "count"),
    "cycle_summaries": ("lake", "series", "years", "lw", "turns"),
}
_COLUMN = "column."


@dataclass(frozen=True, kw_only=True)
class ImportOptions(Options):
    sheet: str | None = option(None, N_("Read only this sheet"))
    encoding: str | None = option(
        None,
        N_("Text encoding"),
        choices={
            "utf-8": "UTF-8",
            "utf-16": "UTF-16",
            "cp1252": "Windows-1252",
            "latin-1": "Latin-1",
            "mac_roman": "Mac Roman",
            "cp850": "MS-DOS",
            "cp1257": "Windows-1257",
            "iso8859-13": "ISO 8859-13",
            "iso8859-4": "ISO 8859-4",
            "cp775": "MS-DOS 775",
            "cp1251": "Windows-1251",
            "koi8-r": "KOI8-R",
            "cp866": "MS-DOS 866",
        },
    )
    delimiter: str | None = option(
        None,
        N_("Between cells"),
        choices={
            "comma": N_("Comma"),
            "semicolon": N_("Semicolon"),
            "tab": N_("Tab character"),
            "bar": N_("Vertical bar"),
            "space": N_("Space"),
        },
    )
    header_row: int | None = option(None, N_("Header row (0 for none)"), low=0, high=100_000)
    table: str | None = option(None, N_("Kind of table"), choices=KINDS)
    across: str | None = option(
        None, N_("Each column of values is"), choices={"lake": N_("A lake"), "series": N_("A series")}
    )
    numbers_across: str | None = option(
        None,
        N_("The numbers across the top are"),
        choices={"ages": N_("Ages"), "lengths": N_("Length classes")},
    )
    cells_are_counts: bool | None = option(None, N_("The cells are numbers of fish"))
    lake_name: str | None = option(None, N_("Lake, if no column names it"))
    sample_year: int | None = option(None, N_("Year, if no column gives it"), low=0, high=2999)
    series_name: str | None = option(None, N_("What the series measures"))
    blank_species: str | None = option(None, N_("Species, where the cell is blank"))
    female: str | None = option(None, N_("Codes for females"))
    male: str | None = option(None, N_("Codes for males"))
    unsexed: str | None = option(None, N_("Codes for fish that were not sexed"))
    length_unit: str | None = option(
        None,
        N_("Unit of length"),
        choices={"mm": "mm", "cm": "cm", "m": "m", "in": "in", "mixed": N_("Both mm and cm")},
    )
    length_type: str | None = option(
        None,
        N_("Length measured as"),
        choices={"total": N_("Total length"), "fork": N_("Fork length"), "standard": N_("Standard length")},
    )
    weight_unit: str | None = option(
        None,
        N_("Unit of weight"),
        choices={"g": "g", "kg": "kg", "mg": "mg", "lb": "lb", "mixed": N_("Both g and kg")},
    )
    weight_of: str | None = option(
        None,
        N_("The weight is that of"),
        choices={"fish": N_("One fish"), "row": N_("All the fish of the row")},
    )
    catch_unit: str | None = option(
        None, N_("Unit of catch"), choices={"kg": "kg", "t": "t", "g": "g", "lb": "lb"}
    )
    running_total: bool | None = option(None, N_("The catch is a running total"))
    bare_ages: str | None = option(
        None,
        N_("Plain ages count"),
        choices={"winters": N_("Completed winters"), "seasons": N_("Growing seasons")},
    )
    plus_group: bool | None = option(None, N_("A closing age such as 5+ means 5 or older"))
    winter_to_previous: bool | None = option(None, N_("January to April belong to the previous season"))
    date_order: str | None = option(
        None,
        N_("Dates are written"),
        choices={"dmy": N_("Day first"), "mdy": N_("Month first"), "ymd": N_("Year first")},
    )
    decimal: str | None = option(
        None, N_("Decimal mark"), choices={"comma": N_("Comma"), "point": N_("Point")}
    )
    blanks: str | None = option(
        None,
        N_("A blank count means"),
        choices={"unknown": N_("Not known"), "zero": N_("No fish"), "one": N_("One fish")},
    )
    fill_down: bool | None = option(None, N_("A lake or date holds for the blank cells under it"))
    dates_as_numbers: bool | None = option(None, N_("Turn dates back into numbers: 12 July is 12.7"))
    hidden_rows: str | None = option(
        None, N_("Hidden rows"), choices={"skip": N_("Leave out"), "use": N_("Use")}
    )
    struck_rows: str | None = option(
        None, N_("Rows struck through"), choices={"skip": N_("Leave out"), "use": N_("Use")}
    )
    impossible: str | None = option(
        None, N_("Impossible values"), choices={"skip": N_("Leave out"), "use": N_("Use")}
    )
    same_source: str | None = option(
        None,
        N_("Rows like earlier ones"),
        choices={"update": N_("Update the earlier table"), "add": N_("Add as new rows")},
    )
    duplicates: str | None = option(
        None, N_("Rows imported before"), choices={"skip": N_("Leave out"), "keep": N_("Use again")}
    )


@dataclass(frozen=True)
class Choices:
    """The user's word on one table."""

    options: ImportOptions = field(default_factory=ImportOptions)
    roles: Mapping[int, str] = field(default_factory=dict)  # by column; "" leaves the column unused


@dataclass(frozen=True)
class Settings:
    """The import options of a command line."""

    options: ImportOptions
    headers: Mapping[str, str]  # role -> header, as typed

    @classmethod
    def parse(cls, typed: Mapping[str, str]) -> Self:
        headers = {
            name.removeprefix(_COLUMN): text for name, text in typed.items() if name.startswith(_COLUMN)
        }
        for role in headers.keys() - ROLES.keys():
            raise InputError(
                "unknown_role",
                "There is no option “column.{role}”. The roles are: {roles}.",
                role=role,
                roles=tuple(ROLES),
            )
        others = {name: text for name, text in typed.items() if not name.startswith(_COLUMN)}
        return cls(ImportOptions().with_text(others), headers)


def is_import_setting(name: str) -> bool:
    return name.startswith(_COLUMN) or name in ImportOptions.declared()


def settings_help() -> list[tuple[str, str]]:
    """Each import option as it is typed, and what it does."""
    shapes = {bool: "true|false", int: "NUMBER", str: "TEXT"}
    columns = _("The column for a role, by its header or letter, or none. Roles: {roles}", roles=tuple(ROLES))
    return [("column.ROLE=HEADER", columns)] + [
        (f"{name}={'|'.join(declared.spec.choices or ()) or shapes[declared.kind]}", _(declared.spec.label))
        for name, declared in ImportOptions.declared().items()
    ]
