import re

import pytest
from pypdf import PdfReader

from vendace_gui.cli import main

# Symbols, option names and statistical terms, in the three languages.
JARGON = re.compile(
    r"\b[ZMFDp]\b|[=±βλσ]|\d\+|interval\b|luottamus|konfidens"
    r"|standard error|keskivirhe|medelfel|\bmodel|malli|inde[xk]|cpue",
    re.IGNORECASE,
)


def sheets(tmp_path, *words):
    assert main(["report", str(tmp_path / "sheet.pdf"), "layout=meeting", *map(str, words)]) == 0
    return [page.extract_text() for page in PdfReader(tmp_path / "sheet.pdf").pages]


@pytest.mark.parametrize("language", ["en", "fi", "sv"])
def test_a_district_gets_a_page_a_lake_and_an_overview_in_plain_words(qapp, tmp_path, district, language):
    overview, *pages = sheets(tmp_path, "example=district", "lake=", f"language={language}")
    assert len(pages) == len(district.archive.dataset.lakes)
    assert pages[0].startswith("Suruselkä")
    assert all(lake.split()[0] in overview for lake in district.archive.dataset.lakes)
    for page in pages:
        assert 60 < len(page.split()) < 400
        assert JARGON.findall(page) == []


def test_a_long_name_and_many_doubts_still_make_one_short_page(qapp, tmp_path):
    name = "Pohjois-Päijänteen <b>Ristinselän</b> ja Vanhanselän yhteinen kalastusalue sekä Murtoselkä"
    rows = [
        f"{name},{2001 + year},{'seine' if year < 3 else 'trawl'},100,{rate * 100}"
        for year, rate in enumerate([5, 6, 4, 50, 60, 40, 0])
    ]
    (tmp_path / "log.csv").write_text(
        "\n".join(["lake,year,gear,hours,catch kg", *rows, f"{name},2208,trawl,5,x"]), encoding="utf-8"
    )
    (page,) = sheets(tmp_path, tmp_path / "log.csv", "permits=3", "area_ha=90000", "catch_kg=900")
    assert "<b>Ristinselän</b>" in page
    assert len(page.split()) < 400
    assert re.search(r"more\s+doubt", page)


def test_sixty_lakes_get_one_overview(qapp, tmp_path):
    rows = [f"Lake {lake},{2020 + year},{1 + (lake * year) % 7}" for lake in range(60) for year in range(2)]
    (tmp_path / "many.csv").write_text("\n".join(["lake,year,stock", *rows]), encoding="utf-8")
    pages = sheets(tmp_path, tmp_path / "many.csv")
    assert len(pages) == 61
    assert re.search(r"more\s+lakes", pages[0])


@pytest.mark.parametrize("example", ["jarvi", "lumpfish"])
def test_data_that_say_nothing_of_the_stock_get_an_honest_sheet(qapp, tmp_path, example):
    (page,) = sheets(tmp_path, f"example={example}")
    assert re.search(r"Stock\s+not\s+known", page)


def test_the_full_report_starts_with_the_sheet(qapp, tmp_path):
    (sheet,) = sheets(tmp_path, "example=district")
    without = [f"with_{name}=false" for name in ("advice", "growth", "cycles", "mortality", "status")]
    assert main(["report", str(tmp_path / "full.pdf"), "example=district", *without]) == 0
    first = PdfReader(tmp_path / "full.pdf").pages[0].extract_text()
    assert first.rpartition("/")[0] == sheet.rpartition("/")[0]
