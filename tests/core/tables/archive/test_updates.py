"""A table that changes: a later file updates an earlier one."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.messages import InputError
from core.project import Project
from core.tables.archive.archive import Archive
from core.tables.importing import import_files

HEADER = "lake,date,age,sex,length,weight"


def fish(count, seed=0, date="2021-10-14", lake="Puula"):
    """Simulated fish, as lists of cells."""
    rng = np.random.default_rng(seed)
    ages = rng.geometric(0.55, count)
    lengths = (190 * (1 - 0.5 ** (ages + 0.6)) * rng.normal(1, 0.05, count)).round()
    weights = 6.5e-6 * lengths**3 * rng.normal(1, 0.07, count)
    return [
        [lake, date, str(age), str(rng.choice(["F", "M"])), f"{length:.0f}", f"{weight:.1f}"]
        for age, length, weight in zip(ages, lengths, weights, strict=True)
    ]


def changed(rows, row, column, text):
    return [[text if (number, place) == (row, column) else cell for place, cell in enumerate(cells)]
            for number, cells in enumerate(rows)]  # fmt: skip


def without_ages(rows):
    return [[*row[:2], "", "", *row[4:]] for row in rows]


@pytest.fixture
def save(tmp_path):
    def csv(rows, name="a.csv", columns=HEADER):
        places = [HEADER.split(",").index(column) for column in columns.split(",")]
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_text("\n".join([columns, *(",".join(row[place] for place in places) for row in rows)]))
        return path

    return csv


def imported(*paths, into=None, **settings):
    return import_files(paths, settings, into)


def sorted_fish(archive):
    return sorted(archive.dataset.fish.to_csv(index=False).splitlines())


def counted(archive):
    (values,) = [dict(each.values) for each in archive.caveats if each.code == "updated"]
    return values["new"], values["changed"], values["gone"]


@pytest.mark.parametrize(
    ("earlier", "later", "fish_count", "counts"),
    [
        ("fish-unaged", "fish-aged", 15, (0, 15, 0)),
        ("fish-aged", "fish-corrected", 15, (0, 1, 0)),
        ("counts", "counts-corrected", 201, (4, 1, 0)),
    ],
)
def test_the_fault_files(field_files, earlier, later, fish_count, counts):
    earlier, later = (field_files / f"faults/updated/{name}.csv" for name in (earlier, later))
    for both in (imported(earlier, later), imported(later, into=imported(earlier))):
        assert both.dataset.fish.equals(imported(later).dataset.fish)
        assert (both.dataset.fish["count"].sum(), counted(both)) == (fish_count, counts)
        assert both.source_names == (later.name,)


@pytest.mark.parametrize("name", ["a.csv", "later/a.csv", "b.csv"])
def test_rows_new_changed_and_gone(save, name):
    rows = fish(40)
    first = imported(save(rows))
    later = save([*changed(rows, 7, 4, "133")[2:], *fish(3, seed=1)][::-1], name)
    updated = imported(later, into=first)
    assert (sorted_fish(updated), counted(updated)) == (sorted_fish(imported(later)), (3, 1, 2))


@pytest.mark.parametrize("columns", [HEADER, "lake,date,age,length", "lake,date,age,sex"])
@pytest.mark.parametrize("count", [15, 60, 3000])
def test_one_changed_fish_is_seen_however_little_is_measured(save, columns, count):
    rows = fish(count)
    updated = imported(save(rows, "a.csv", columns), save(changed(rows, 9, 2, "9"), "b.csv", columns))
    assert (len(updated.dataset.fish), counted(updated)) == (count, (0, 1, 0))


@pytest.mark.parametrize("columns", [HEADER, "lake,date,age,length", "lake,date,length", "lake,date,age,sex"])
@pytest.mark.parametrize("order", [list, sorted])
def test_another_haul_of_the_same_day_never_replaces_the_first(save, columns, order):
    asked = 0
    for seed, count in enumerate([4, 8, 15, 30, 60, 150, 400, 1500]):
        first = save(order(fish(count, 100 + seed)), "a.csv", columns)
        second = save(order(fish(count, 200 + seed)), "b.csv", columns)
        try:
            assert len(imported(first, second).dataset.fish) == 2 * count
        except InputError as error:
            asked += error.message.code == "update_or_add"
    assert asked <= {"lake,date,age,sex": 5, "lake,date,length": 1}.get(columns, 0)


def test_an_aged_subsample_updates_its_own_fish_and_leaves_the_rest(save):
    rows = fish(100)
    updated = imported(save(without_ages(rows)), save(rows[::4], "aged.csv"))
    assert (len(updated.dataset.fish), updated.dataset.fish["age"].count()) == (100, 25)
    summary = updated.summary().as_json()
    assert (summary["rows_read"], summary["rows_set_aside"]) == (125, 25)
    assert Archive.from_members(updated.to_members()) == updated


def test_an_older_copy_without_ages_takes_none_away(save):
    rows = fish(30)
    assert imported(save(rows), save(without_ages(rows), "old.csv")).dataset.fish["age"].count() == 30


def test_a_copy_that_gains_ages_but_lacks_the_weights_is_asked_about(save):
    rows = fish(30)
    with pytest.raises(InputError, match="same_source=update"):
        imported(save(without_ages(rows)), save(rows, "b.csv", "lake,date,age,length"))


def test_a_table_of_another_name_leaves_the_other_dates_alone(save):
    june, october = fish(10, 1, "2021-06-02"), fish(60, 2)
    updated = imported(save(june + october), save(changed(october, 0, 2, "7")[:-1], "october.csv"))
    assert (len(updated.dataset.fish), counted(updated)) == (69, (0, 1, 1))


def test_one_name_in_a_folder_a_year_is_no_update(save):
    paths = [save(fish(20, date=f"{year}-10-14"), f"{year}/a.csv") for year in (2020, 2021)]
    assert len(imported(*paths).dataset.fish) == 40


def test_a_file_that_now_holds_another_year_is_asked_about(save):
    first = imported(save(fish(20)))
    later = save(fish(25, 1, "2022-10-14"))
    with pytest.raises(InputError, match="same_source=add"):
        imported(later, into=first)
    sizes = [
        len(imported(later, into=first, same_source=answer).dataset.fish) for answer in ("add", "update")
    ]
    assert sizes == [45, 25]


def test_a_lake_that_was_wrong_on_every_row_is_an_update(save):
    first = imported(save(fish(20, lake="Pula")))
    assert imported(save(fish(20)), into=first).dataset.lakes == ("Puula",)


def test_other_counts_for_the_same_ages_are_asked_about(write):
    paths = [
        write(f"lake,year,age,n\nPuula,2021,1,{one}\nPuula,2021,2,{two}", f"{one}.csv")
        for one, two in ((60, 25), (44, 30))
    ]
    with pytest.raises(InputError, match=r"44\.csv may be a new version of 60\.csv"):
        imported(*paths)
    sums = [imported(*paths, same_source=answer).dataset.fish["count"].sum() for answer in ("add", "update")]
    assert sums == [159, 74]


def test_one_year_of_a_table_with_a_column_a_year(write):
    wide = write("Lake: Puula\nage,2019 (kpl),2020 (kpl)\n1,60,50\n2,25,30\n3,10,15\n4,5,5", "wide.csv")
    long = write("Lake: Puula\nyear,age,n\n2020,1,51\n2020,2,30\n2020,3,15\n2020,4,5", "long.csv")
    updated = Archive.from_members(imported(wide, long).to_members())
    assert updated.dataset.fish.groupby("year")["count"].sum().tolist() == [100, 101]


def test_a_revised_value_of_a_lakes_series(write, records):
    first = write("lake,year,stock,recruits\nPuula,1990,1,10\nPuula,1991,2,20", "a.csv")
    updated = imported(first, write("lake,year,stock\nPuula,1990,1.5", "b.csv"))
    assert sorted(records(updated.dataset.series, "value")) == [1.5, 2, 10, 20]


def test_logbooks_that_overlap_and_those_of_two_fishers(write):
    def logbook(name, days, extra=0):
        rows = [f"Puula,2021-08-{day:02},2,{37 * day % 101 + extra}" for day in days]
        return write("\n".join(["lake,date,effort,catch", *rows]), name)

    early = logbook("a.csv", range(1, 16))
    assert len(imported(early, logbook("b.csv", range(10, 29))).dataset.logbook) == 28
    assert len(imported(early, logbook("c.csv", range(1, 16), extra=3)).dataset.logbook) == 30


def sheets(**by_name):
    return {name: [HEADER.split(","), *rows] for name, rows in by_name.items()}


def test_sheets_that_are_renamed_deleted_added_or_given_other_rows(workbook):
    one, two, three, four = (fish(12, year, f"{year}-10-14") for year in range(2018, 2022))
    first = imported(workbook(sheets(A=one, B=two, C=three)))
    later = workbook(sheets(A=[*one, *two[:8]], Renamed=three, D=four))
    updated = imported(later, into=first)
    assert sorted_fish(updated) == sorted_fish(imported(later))
    assert len(imported(later, into=first, sheet="A").tables) == 1


def test_a_sheet_that_is_not_asked_for_stays(workbook):
    one, two = fish(12, 1, "2020-10-14"), fish(12, 2)
    first = imported(workbook(sheets(A=one, B=two)))
    assert len(imported(workbook(sheets(A=one[1:], B=two)), into=first, sheet="A").dataset.fish) == 23


def test_corrections_follow_their_rows_and_columns(save):
    rows = changed(changed(without_ages(fish(20)), 3, 4, "1520"), 4, 4, "13")
    first = imported(save(rows))
    table = first.tables[0].with_cell(4, 4, "152").with_cell(5, 4, "130").with_cell(1, 5, "9.9")
    first = first.replacing(0, table.with_cell(8, 5, "11").with_rows([10], used=False))
    aged = [[*new[:4], *old[4:]] for old, new in zip(rows, fish(20), strict=True)]
    later = changed(changed(aged, 4, 4, "130"), 7, 5, "12")[1:][::-1]
    updated = imported(save(later, columns="weight,lake,date,length,sex,age"), into=first)
    corrections = updated.tables[0].corrections
    assert corrections.cells == ((13, 0, "11"), (17, 3, "152"))
    assert corrections.excluded == ((11, 11),)
    assert {"corrections_lost", "corrections_overrule"} <= {each.code for each in updated.caveats}


def test_a_correction_stays_with_its_own_twin(write):
    def table(ages):
        return write("\n".join(["no,age,length", *(f"{101 + no},{age},120" for no, age in ages)]))

    first = imported(table([(0, ""), (1, ""), (2, "")]))
    first = first.replacing(0, first.tables[0].with_rows([1], used=False))
    updated = imported(table([(2, 3), (1, 2), (0, 1)]), into=first)
    assert updated.dataset.fish["age"].tolist() == [3, 2]


def test_the_answers_and_the_lake_of_the_earlier_import_hold(write):
    puula, onkamo = (write("age,sex\n1,1\n2,2", f"{lake}.csv") for lake in ("Puula", "Onkamo"))
    first = imported(puula, onkamo, female="2", male="1")
    updated = imported(write("sex,age\n1,1\n2,2\n2,3", "Puula.csv"), into=first)
    assert updated.dataset.of_lake("Puula").fish["sex"].tolist() == ["male", "female", "female"]


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(st.integers(0, 29), st.sampled_from([(2, "8"), (3, ""), (4, "111"), (5, "22.2")])),
        max_size=4,
    ),
    st.sets(st.integers(0, 29), max_size=3),
    st.integers(0, 20),
    st.sampled_from(["a.csv", "b.csv"]),
    st.booleans(),
    st.randoms(),
)
def test_any_small_revision_gives_the_later_file(save, edits, deleted, added, name, was_aged, random):
    rows = fish(30)
    first = imported(save(rows if was_aged else without_ages(rows)))
    for row, (column, text) in dict(edits).items():
        rows = changed(rows, row, column, text or {"F": "M", "M": "F"}[rows[row][3]])
    rows = [row for number, row in enumerate(rows) if number not in deleted] + fish(added, 5)
    random.shuffle(rows)
    later = save(rows, name)
    assert sorted_fish(imported(later, into=first)) == sorted_fish(imported(later))


@pytest.mark.parametrize("mended", [{"lake": "Puulavesi"}, {"date": "2021-10-21"}, {"date": "2022-10-14"}])
def test_the_same_fish_under_another_lake_or_date_are_named_and_can_update(mended, save):
    files = save(without_ages(fish(40))), save(fish(40, **mended), "b.csv")
    assert "relabelled" in [each.code for each in Project(archive=imported(*files)).run("growth").caveats]
    updated = imported(*files, same_source="update")
    assert (sorted_fish(updated), counted(updated)) == (sorted_fish(imported(files[1])), (0, 40, 0))


def test_other_fish_of_another_lake_are_added_without_a_word(save):
    assert imported(save(fish(40)), save(fish(40, seed=1, lake="Ruotsalainen"), "b.csv")).caveats == ()


def test_an_update_that_would_lose_the_lake_is_asked_about(save):
    files = save(without_ages(fish(40))), save(fish(40), "b.csv", "date,age,sex,length,weight")
    with pytest.raises(InputError, match="same_source"):
        imported(*files)


@pytest.mark.parametrize(("date", "is_named"), [("2021-10-14", True), ("2021-10-21", False)])
def test_ages_that_come_by_the_numbers_of_measured_fish_are_named(date, is_named, write):
    rows = list(enumerate(fish(20), 1))
    measured = "lake,date,nr,length\n" + "\n".join(f"Puula,{row[1]},{n},{row[4]}" for n, row in rows)
    aged = "lake,date,nr,age\n" + "\n".join(f"Puula,{date},{n},{row[2]}" for n, row in rows[::2])
    archive = imported(write(measured, "a.csv"), write(aged, "b.csv"))
    assert ("same_numbered_fish" in [each.code for each in archive.caveats]) == is_named


@pytest.mark.parametrize("name", ["muikku.csv", "nuotta 2023-02-10.csv"])
def test_an_update_reads_no_more_into_the_name_of_its_file(name, save):
    columns = "lake,age,sex,length,weight"
    first = imported(save(fish(20), name, columns))
    updated = imported(save(changed(fish(20), 3, 2, "9"), name, columns), into=first)
    assert counted(updated) == (0, 1, 0)
