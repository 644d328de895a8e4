"""Kinds of table, and the ways they are laid out."""

from datetime import date

import pytest

from core.tables.importing import import_files

COUNTS = [(2020, 1, 90), (2020, 2, 40), (2020, 3, 12), (2021, 1, 70), (2021, 2, 35), (2021, 3, 9)]


@pytest.mark.parametrize(
    "text",
    [
        "year,age,count\n2020,1,90\n2020,2,40\n2020,3,12\n2021,1,70\n2021,2,35\n2021,3,9",
        "year,age,muikkuja\n2020,1,90\n,2,40\n,3,12\nTotal 2020,,142\n2021,1,70\n,2,35\n,3,9\n,Sum,114",
        "age,2020,2021\n1,90,70\n2,40,35\n3,12,9\n,142,114",
        "age,year20,year21,total\n1,90,70,160\n2,40,35,75\n3,12,9,21\nSammanlagt,142,114,256",
        "vuosi;1+;2+;3+;yht.\n2020;90;40;12;142\n2021;70;35;9;114",
        "Year,Age 1,Age 2,Age 3\n2020,90,40,12\n2021,70,35,9",
        "År;1;2;3\n2020;90;40;12\n2021;70;35;9",
        "Year,Age,,\n,1,2,3\n2020,90,40,12\n2021,70,35,9",
        ",Ikä,,\nVuosi,1,2,3\n2020,90,40,12\n2021,70,35,9",
        ",Year,\nAge,2020,2021\n1,90,70\n2,40,35\n3,12,9",
        "Age,Year,\n,2020,2021\n1,90,70\n2,40,35\n3,12,9",
        "Age/Year,2020,2021\n1,90,70\n2,40,35\n3,12,9",
        ",2020,2021\n1+,90,70\n2+,40,35\n3+,12,9",
        "2020\nage,n\n1,90\n2,40\n3,12\n\n2021\nage,n\n1,70\n2,35\n3,9",
        "age,n\n2020,\n1,90\n2,40\n3,12\n2021,\n1,70\n2,35\n3,9",
        "Year: 2020\nage,n\n1,90\n2,40\n3,12\n\nYear: 2021\nn,age\n70,1\n35,2\n9,3",
        'year,age,n\n2020,1,90\n-"-,2,40\n-"-,3,12\n2021,1,70\nditto,2,35\nditto,3,9',
        "2020,1,90\n2020,2,40\n2020,3,12\n2021,1,70\n2021,2,35\n2021,3,9",
    ],
)
def test_counts_by_year_and_age(text, load, records):
    assert sorted(records(load(text).dataset.fish, "year age count")) == COUNTS


@pytest.mark.parametrize(
    "text",
    [
        "age,males,females\n1,30,20\n2,10,15",
        "age,M,F,N\n1,30,20,50\n2,10,15,25",
        "ikä;K;N;yhteensä\n1;30;20;50\n2;10;15;25",
        "ålder;M;K\n1;30;20\n2;10;15",
        "Alter;m;w\n1;30;20\n2;10;15",
        "age,n_male,n_female,female %\n1,30,20,40\n2,10,15,60",
        "age,Number of fish,\n,male,female\n1,30,20\n2,10,15",
        "age,sex,n\n1,M,30\n,F,20\n,both,50\n2,M,10\n,F,15\n,both,25",
        "sex,1,2,total\nmale,30,10,40\nfemale,20,15,35",
    ],
)
def test_counts_by_sex(text, load, records):
    found = sorted(records(load(text).dataset.fish, "age sex count"))
    assert found == [(1, "female", 20), (1, "male", 30), (2, "female", 15), (2, "male", 10)]


@pytest.mark.parametrize("header", [",2020,,2021,\nage,M,F,M,F", "ikä,2020 K,2020 N,2021 K,2021 N"])
def test_years_with_sexes(header, load, records):
    fish = load(f"{header}\n1,1,2,3,4").dataset.fish
    assert records(fish, "year sex count") == [
        (2020, "male", 1),
        (2020, "female", 2),
        (2021, "male", 3),
        (2021, "female", 4),
    ]


def test_a_column_a_sex_by_year(load, records):
    assert records(load("year,males,females\n1979,5,7").dataset.fish, "year age sex count") == [
        (1979, None, "male", 5), (1979, None, "female", 7),
    ]  # fmt: skip


def test_blank_counts(load, records):
    text = "age,n\n1,160\n2,\n3,40"
    assert records(load(text).dataset.fish, "count") == [160, None, 40]
    assert records(load(text, blanks="zero").dataset.fish, "count") == [160, 0, 40]
    assert records(load("pituus;paino;kpl\n150;22;\n151;23;3\n149;21;").dataset.fish, "count") == [1, 3, 1]


SERIES = [
    ("Onkamo", "recruits", 1990, 7),
    ("Onkamo", "recruits", 1992, 9),
    ("Puula", "recruits", 1990, 3),
    ("Puula", "recruits", 1991, 4),
    ("Puula", "recruits", 1992, 5),
]


@pytest.mark.parametrize(
    "text",
    [
        "lake,year,recruits\nPuula,1990,3\n,1991,4\n,1992,5\nOnkamo,1990,7\n,1991,NA\n,1992,9",
        "Recruits per ha\nyear,Puula,Onkamo,Mean\n1990,3,7,5\n1991,4,,4\n1992,5,9,7",
        "year,Puula recruits,Onkamo recruits\n1990,3,7\n1991,4,\n1992,5,9",
        "year,Recruits,\n,Puula,Onkamo\n1990,3,7\n1991,4,\n1992,5,9",
        "Rekryytit\nJärvi;1990;1991;1992\nPuula;3;4;5\nOnkamo;7;-;9",
        "Rekryter\n;1990;1991;1992\nPuula;3;4;5\nOnkamo;7;;9",
        "lake,stage,1990,1991,1992\nPuula,recruits,3,4,5\nOnkamo,Recruitment,7,,9",
        "lake,year,series,value\nPuula,1990,recruits,3\nPuula,1991,recruits,4\nPuula,1992,recruits,5\nOnkamo,1990,recruits,7\nOnkamo,1992,recruits,9",
    ],
)
def test_series(text, load, records):
    assert sorted(records(load(text).dataset.series, "lake name year value")) == SERIES


def test_series_turned_on_its_side(load, records):
    series = load("year,1990,1991,1992\nstock,5,6,7\nrecruits,100,200,300").dataset.series
    assert sorted(records(series, "name year value"))[::3] == [("recruits", 1990, 100), ("stock", 1990, 5)]


def test_own_indices_keep_their_names_unless_they_are_lakes(load, records):
    text = "year,echo,trawl cpue\n1990,3,7"
    assert records(load(text).dataset.series, "lake name") == [("", "echo"), ("", "trawl cpue")]
    named = load(text, across="lake", series_name="larvae").dataset.series
    assert records(named, "lake name") == [("echo", "larvae"), ("trawl cpue", "larvae")]
    assert records(load(text, column_recruits="echo").dataset.series, "name") == ["recruits", "trawl cpue"]


def test_series_of_several_species_stay_apart(load):
    text = "lake,species,year,catch\nPuula,muikku,1990,3\nPuula,siika,1990,1"
    assert load(text).dataset.lakes == ("Puula (muikku)", "Puula (siika)")


@pytest.mark.parametrize(
    "text",
    [
        "Järvi;Pvm;Pyydys;Vetoaika (h);Saalis (kg)\nPuula;3.8.2021;trooli;2,5;120",
        "lake,year,month,gear,effort,catch (t)\nPuula,2021,8,trooli,2:30,0.12",
        "Sjö;Datum;Redskap;Tråltid (min);Siklöja kg;Sik kg\nPuula;2021-08-03;trooli;150;120;4",
    ],
)
def test_logbooks(text, load, records):
    assert records(load(text).dataset.logbook, "lake year month gear effort catch") == [
        ("Puula", 2021, 8, "trooli", 2.5, 120)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "age,female %,SE,n\n1,41.8,3.9,24",
        "ikä;naarasosuus;keskivirhe;n\n1+;0,418;0,039;24",
        "age,female,se,n\n1,41.8%,3.9%,24",
    ],
)
def test_female_shares(text, load, records):
    assert records(load(text).dataset.female_shares, "age female se n") == [(1, 0.418, 0.039, 24)]


def test_cycle_summaries(load, records):
    summaries = load("Lake,Years,LW,N\nSE Pyhäjärvi,25,20,22\nN Konnevesi,26,18,22").dataset.cycle_summaries
    assert records(summaries, "lake years lw turns") == [
        ("SE Pyhäjärvi", 25, 20, 22),
        ("N Konnevesi", 26, 18, 22),
    ]


def test_titles_units_repeats_totals_and_footnotes(load, records):
    archive = load("""
        Puulaveden muikut 2021;;;;
        Tulostettu 3.2.2024;;;;
        ;;;;
        ;Ikä;Sukupuoli;;Pituus
        ;(v);;;(cm)
        ;1;K;;14,5
        ;;;;
        ;Ikä;Sukupuoli;;Pituus
        ;(v);;;(cm)
        ;2;N;;16,5
        ka;;;;15,5
        ;Yhteensä;2;;
        ;1) Ikä suomusta, 2 lukijaa;;;
    """)
    assert records(archive.dataset.fish, "lake year age sex length") == [
        ("Puulavesi", 2021, 1, "male", 145), ("Puulavesi", 2021, 2, "female", 165),
    ]  # fmt: skip
    summary = archive.summary().as_json()
    assert (summary["rows_read"], summary["rows"], summary["rows_set_aside"]) == (7, 2, 5)


def test_facts_stated_above_the_header(load, records):
    archive = load("Lake:,Puula,Date:,10.3.2022\nGear:,seine\n\nage,n\n2,30\n3,10")
    assert records(archive.dataset.fish, "lake gear year age") == [
        ("Puula", "seine", 2021, 1),
        ("Puula", "seine", 2021, 2),
    ]


def test_a_lone_blank_among_written_names_is_not_filled(load):
    archive = load("lake,age\nPuula,1\nPuula,2\n,1\nOnkamo,1\nOnkamo,3")
    assert archive.dataset.fish["lake"].tolist() == ["Puula", "Puula", "", "Onkamo", "Onkamo"]
    assert [each.code for each in archive.caveats] == ["no_lake"]


def test_words_in_notes_and_names_make_no_total(load):
    text = "lake,age,length,notes\nSumma,1,140,total length estimated\nSumma,2,160,mean\nSumma,,150,"
    assert len(load(text).dataset.fish) == 3


def test_no_header(field_files, load, records):
    clean = field_files / "clean.csv"
    archive = load(clean.read_bytes().split(b"\n", 1)[1])
    assert archive.dataset.fish.equals(load(clean).dataset.fish)
    assert [each.code for each in archive.caveats] == ["no_header"]
    assert records(load("1990;14,5\n1991;3,2").dataset.series, "year value") == [(1990, 14.5), (1991, 3.2)]
    assert records(load("1,90\n2,40\n3,12").dataset.fish, "age count") == [(1, 90), (2, 40), (3, 12)]
    assert records(load("1,90\n2,40\n3,12", column_age="A", column_length=2).dataset.fish, "length") == [
        900,
        400,
        120,
    ]


def test_unknown_headers_can_be_given_roles(load, refusal, records):
    text = "vanus,sugu,pikkus\n1,e,140\n2,i,160"
    assert "column.ROLE=HEADER" in refusal(text).text
    assert records(
        load(text, column_age="vanus", column_sex="SUGU", female="e", male="i").dataset.fish, "age sex"
    ) == [
        (1, "female"),
        (2, "male"),
    ]
    assert "vanus, sugu, pikkus" in refusal(text, column_age="ika").text
    assert refusal(text, column_colour="sugu").code == "unknown_role"


@pytest.mark.parametrize("headers", ["scale_age,oto_age", "Age1,Age2", "ikä,ikä"])
def test_two_age_columns_are_asked(headers, load, refusal):
    text = f"{headers},length\n1,2,140\n2,2,150"
    assert "column.age=" in refusal(text).text
    assert load(text, column_age="B").dataset.fish["age"].tolist() == [2, 2]
    assert load(text, column_length="none", column_age="A").dataset.fish["length"].isna().all()


def test_header_traps(load, records):
    assert records(load("sp,v,w\nK,2021,20\nN,2021,25").dataset.fish, "sex year weight") == [
        ("male", 2021, 20),
        ("female", 2021, 25),
    ]
    assert records(load("sp,v,pit\ncisco,2,150\ncisco,1,140").dataset.fish, "species age") == [
        ("cisco", 2),
        ("cisco", 1),
    ]
    swedish = "Antal;LANGDGRUPP_LANGD;LANGDGRUPP_ANTAL\n50;14;20\n50;15;30"
    assert records(load(swedish).dataset.fish, "length count") == [(140, 20), (150, 30)]


def test_spellings_join_and_species_do_not(load):
    data = load("""
        lake,species,age
        Puula vesi,Muikku,1
        PUULAVESI ,siklöja,1
        Puulavesi,Muikku,1
        Puulavesi.,siika,2
        Puulavesi,siika,2
    """).dataset
    assert (data.lakes, data.species) == (("Puulavesi",), ("Muikku", "siika"))


def test_a_sheet_a_lake_or_year(workbook, load, records, refusal):
    def sheet(count):
        return [["ikä", "kpl"], [1, count]]

    by_lake = workbook({"Puula 2020": sheet(5), "Onkamo 2021": sheet(6), "Ohje": [["Täytä huolella"]]})
    archive = load(by_lake)
    assert records(archive.dataset.fish, "lake year count") == [("Puula", 2020, 5), ("Onkamo", 2021, 6)]
    assert "not_a_table" in [each.code for each in archive.summary().caveats]
    assert records(load(by_lake, sheet="onkamo 2021").dataset.fish, "lake year") == [("Onkamo", 2021)]
    assert "Puula 2020" in refusal(by_lake, sheet="Päijänne").text
    assert load(workbook({"Taul1": sheet(5), "Sheet2": sheet(6)})).dataset.lakes == ("",)
    assert records(load(workbook({"Koiraat": sheet(5), "Naaraat": sheet(6)})).dataset.fish, "lake sex") == [
        ("", "male"),
        ("", "female"),
    ]


def test_a_file_a_year(write, records):
    paths = [write(f"age,n\n1,{year % 100}", f"Puulavesi näytteet {year}.csv") for year in (2020, 2021)]
    assert records(import_files(paths, {}).dataset.fish, "lake year count") == [
        ("Puulavesi", 2020, 20),
        ("Puulavesi", 2021, 21),
    ]


def test_summaries_of_the_same_fish_are_not_counted_again(workbook, load):
    fish, counts = [["age", "length"], [1, 140], [1, 142], [2, 160]], [["age", "n"], [1, 2], [2, 1]]
    for sheets in ({"Kalat": fish, "Yhteenveto": counts}, {"Kalat": [*fish, [], *counts]}):
        assert load(workbook(sheets)).dataset.fish["count"].sum() == 3
    assert "counted_and_single" in [each.code for each in load(workbook({"A": fish, "B": counts})).caveats]


def test_hidden_sheets_are_passed_over(workbook, load):
    path = workbook(
        {"A": [["age"], [1]], "B": [["age"], [2]]}, finish=lambda sheet: sheet.name == "B" and sheet.hide()
    )
    assert load(path).dataset.fish["age"].tolist() == [1]
    assert load(path, sheet="B").dataset.fish["age"].tolist() == [2]


def test_workbook_cells(workbook, load, records, problems):
    rows = [
        [],
        [None, "pvm", "ikä", "paino"],
        [None, date(2021, 10, 14), 1, 1.234],
        [None, 44483, date(2021, 3, 2), "12,5"],
        [None, None, 2, 9],
    ]
    archive = load(workbook({"A": rows}), fill_down="false")
    assert records(archive.dataset.fish, "year age weight") == [
        (2021, 1, 1.234),
        (2021, None, 12.5),
        (None, 2, 9),
    ]
    assert problems(archive) == [(4, "2021-03-02", "not_age")]


def test_merged_cells_reach_only_as_far_as_they_are_merged(workbook, load):
    rows = [["lake", "age"], ["A", 1], ["A", 1], ["A", 2], [None, 1], [None, 2], [None, 3]]
    path = workbook({"S": rows}, finish=lambda sheet: sheet.merge_range(4, 0, 5, 0, "B"))
    assert load(path).dataset.fish["lake"].tolist() == ["A", "A", "A", "B", "B", ""]


@pytest.mark.parametrize(
    "closing",
    ["Mean,,1.5,150\nSD,,0.7,14\nMax,,2,160\nN,,2,2", ",,1.5,150", ",,,150", "\n,,,300", "n=2,,,"],
)
def test_statistics_under_single_fish_are_no_fish(closing, load):
    fish = load(f"id,year,age,length\n1,2021,1,140\n2,2021,2,160\n{closing}").dataset.fish
    assert fish["length"].tolist() == [140, 160]


def test_sizes_are_never_taken_for_counts(load, refusal):
    assert refusal("Mean length at age (mm)\nyear,1,2,3\n2020,140,160,170").code == "counts_or_sizes"
    archive = load("age,female length,male length\n1,140,138\n2,160,155\n3,170,161")
    assert archive.dataset.fish["count"].tolist() == [1, 1, 1]
    assert [each.code for each in archive.caveats] == ["one_fish_a_row"]
    assert [each.code for each in load("age,%\n1,60\n2,40").caveats] == ["shares_as_counts"]


def test_the_weight_of_a_whole_row_is_divided_among_its_fish(load):
    text = "pituus;kpl;paino\n140;10;180\n150;5;110\n160;1;27"
    assert load(text).dataset.fish["weight"].tolist() == [18, 22, 27]
    assert load(text, weight_of="fish").dataset.fish["weight"].tolist() == [180, 110, 27]
    assert load("pituus;kpl;paino\n140;10;18\n150;5;22\n160;1;27").dataset.fish["weight"].tolist() == [
        18,
        22,
        27,
    ]


def test_plain_values_under_unknown_headers_are_recognised_and_said_so(load, records):
    text = "Mesta;Milloin;Ikä;S\nPuulavesi;14.-15.10.2021;1;F\nPyhäjärvi;15.10.2021;2;M"
    archive = load(text)
    assert records(archive.dataset.fish, "lake year sex") == [
        ("Puulavesi", 2021, "female"),
        ("Pyhäjärvi", 2021, "male"),
    ]
    assert [each.code for each in archive.caveats] == ["role_from_values"] * 3
    assert load(text, column_lake="none").dataset.lakes == ("",)


def test_a_column_of_ones_and_zeros_for_a_sex_is_asked(refusal):
    assert refusal("age,male\n1,1\n2,0\n1,0").code == "sex_codes"


def test_total_and_fork_under_one_header(load, records):
    text = "Age,Length,\n,fork,total\n1,130,140\n2,140,150"
    assert records(load(text).dataset.fish, "length fork_length") == [(140, False), (150, False)]
    assert load(text, column_length="B").dataset.fish["fork_length"].all()


@pytest.mark.parametrize("lakes", ["A,B", "lake1,lake2", "Puula,Onkamo"])
def test_unknown_names_across_a_series_are_lakes(lakes, load):
    assert set(load(f"year,{lakes}\n1990,5,1\n1991,7,2").dataset.lakes) == set(lakes.split(","))


def test_every_analysis_hears_of_a_sheet_of_numbers_that_was_not_recognised(workbook, load):
    path = workbook({"2020": [["ikä"], [1]], "2021": [["vanus", "pikkus"], *[[1, 140]] * 6]})
    assert [each.code for each in load(path).caveats] == ["tables_passed_over"]


def test_a_named_column_of_counts_is_the_only_one(load, records):
    fish = load("age,numF,numM\n1,20,30\n2,5,6", column_count="numF").dataset.fish
    assert records(fish, "sex count") == [("female", 20), ("female", 5)]
    assert records(load("age,numF,numM\n1,20,30", column_count="numM").dataset.fish, "sex") == ["male"]
    assert records(load("age,year73,year74\n1,20,30", column_count="year74").dataset.fish, "year count") == [
        (1974, 30)
    ]


@pytest.mark.parametrize(("header", "others"), [("return", [("return", 9)]), ("Recruits", [])])
def test_a_named_series_displaces_the_one_that_was_found(header, others, load, records):
    series = load(f"year,escapement,{header}\n1990,5,9", column_recruits="escapement").dataset.series
    assert records(series, "name value") == [("recruits", 5), *others]
