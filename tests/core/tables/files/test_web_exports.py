"""What web services export under the name .xls."""

from email.message import EmailMessage

import pytest

from core.tables.files.formats import read_sheets

ROWS = [["Järvi", "Ikä", "Pituus"], ["Ähtäri", "1", "121"], ["Ähtäri", "2", "150.5"]]
TABLE = "<table>" + "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in ROWS)
PAGE = f"<html><head><title>Export</title><script>var a = '<table>'</script></head><body>{TABLE}</table>"
XML_2003 = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="s1"><Font ss:StrikeThrough="1"/></Style></Styles>
<Worksheet ss:Name="Näyte"><Table>{}</Table></Worksheet></Workbook>"""


def cell(text, kind="String", attributes=""):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{text}</Data></Cell>'


AS_XML_2003 = XML_2003.format("".join("<Row>" + "".join(map(cell, row)) + "</Row>" for row in ROWS))


def web_archive(*pages, transfer="quoted-printable"):
    message = EmailMessage()
    message["MIME-Version"] = "1.0"
    for page in pages:
        message.add_related(page, subtype="html", charset="cp1252", cte=transfer)
    return message.as_bytes()


def rows(content):
    (sheet,) = read_sheets(content.encode() if isinstance(content, str) else content, "a.xls")
    return [sheet.row(row) for row in range(sheet.height)], sheet.origin


def test_the_fault_file_gives_its_thirty_fish(field_files, load):
    assert len(load(field_files / "faults/workbooks/web-page.xls").dataset.fish) == 30


@pytest.mark.parametrize(
    "content",
    [
        PAGE.encode(),
        PAGE.encode("utf-8-sig"),
        PAGE.encode("utf-16"),
        PAGE.replace("<head>", '<head><meta charset="utf-8">').encode("cp1252"),
        PAGE.replace("Ä", "&Auml;").replace("1</td>", "1&nbsp;</td>").encode(),
        TABLE.replace("</td>", "").replace("</tr>", "").replace("<t", "\n<T").encode(),
        f"<div><table><tr><td>{TABLE}</table></td></tr></table></div>".encode(),
        web_archive(PAGE),
        web_archive(PAGE, transfer="base64"),
        AS_XML_2003.encode(),
        AS_XML_2003.encode("utf-16"),
        AS_XML_2003.encode("cp1252"),
        "\n".join(map("\t".join, ROWS)).encode("utf-16"),
    ],
    ids=range(13),
)
def test_each_kind_of_export_gives_the_same_fish(content, write, load, records):
    fish = load(write(content, "export.xls")).dataset.fish
    assert records(fish, "lake age length") == [("Ähtäri", 1, 121), ("Ähtäri", 2, 150.5)]


def test_a_page_is_laid_out_as_a_spreadsheet_program_would():
    found, origin = rows(
        """<style>.gone {text-decoration: line-through}</style><h1>Puula 2021</h1><table>
        <tr><th colspan=2>Size<br>class</th><th style="display:none">id</th></tr>
        <tr><td rowspan=2>1</td><td x:num="12.25">12,3</td><td>a</td></tr>
        <tr style="display: none"><td>13</td><td>b</td></tr>
        <tr><td class=gone>2</td><td><s>14</s></td><td>c</td></tr></table>"""
    )
    assert found == [
        ["Puula 2021", "", ""],
        ["Size class", "", "id"],
        ["1", "12.25", "a"],
        ["", "13", "b"],
        ["2", "14", "c"],
    ]
    assert (origin.merged, origin.hidden_columns) == (((0, 2, 3),), (2,))
    assert (origin.hidden_rows, origin.struck_rows) == (((3, 3),), ((4, 4),))


def test_a_declared_code_page_is_believed():
    page = '<meta charset="windows-1250"><table><tr><td>Śniardwy'
    assert rows(page.encode("cp1250"))[0] == [["Śniardwy"]]


def test_the_sheets_of_a_web_archive_keep_their_names(refusal):
    frame = (
        "<html><!--" + "".join(f"<x:ExcelWorksheet><x:Name>{year}</x:Name>" for year in (2020, 2021)) + "-->"
    )
    sheets = read_sheets(web_archive(frame, PAGE, PAGE), "a.xls")
    assert [sheet.origin.sheet for sheet in sheets] == ["2020", "2021"]
    assert refusal(frame).code == "sheets_elsewhere"


def test_xml_2003_with_gaps_types_and_marks():
    found, origin = rows(
        XML_2003.format(
            '<Column ss:Index="2" ss:Hidden="1"/><Row ss:Index="2">'
            + cell("2021-10-14T00:00:00.000", "DateTime", 'ss:MergeDown="1"')
            + cell("1", "Boolean")
            + cell("1900-01-01T12:00:00.000", "DateTime")
            + '</Row><Row ss:Hidden="1">'
            + cell("#N/A", "Error", 'ss:Index="2"')
            + '<Cell ss:Formula="=RC[-1]"/></Row><Row ss:StyleID="s1">'
            + cell("1.2300000000000001E2", "Number")
            + "</Row>"
        )
    )
    assert found[1:] == [["2021-10-14", "TRUE", "36:00"], ["", "#N/A", "=RC[-1]"], ["123", "", ""]]
    assert (origin.sheet, origin.merged, origin.hidden_columns) == ("Näyte", ((0, 1, 2),), (1,))
    assert (origin.hidden_rows, origin.struck_rows) == (((2, 2),), ((3, 3),))


@pytest.mark.parametrize(
    ("content", "code"),
    [('<?xml version="1.0"?><gpx><trk/></gpx>', "not_a_table"), (AS_XML_2003[:-40], "damaged_file")],
    ids=["other XML", "cut short"],
)
def test_markup_without_a_whole_table_is_refused(refusal, content, code):
    assert refusal(content).code == code
