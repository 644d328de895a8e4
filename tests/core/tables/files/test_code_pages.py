import pytest

from core.tables.files.decoding import to_utf8

RUSSIAN = ("cp1251", "koi8-r", "cp866")
BALTIC = ("cp1257", "iso8859-4", "cp775")
WESTERN = ("cp1252", "mac_roman", "cp850")
TEXTS = [
    ("Озеро;Возраст;Длина\nЛадожское;1;120\nОнежское;2;150", RUSSIAN),
    ("lake;age\nСямозеро;1", RUSSIAN),
    ("lake;age\nчудское;1\nпсковское;2", RUSSIAN),
    ("lake;age\nЛАДОГА;1\nОНЕГО;2", RUSSIAN[:1]),
    ("Ezers;Vecums;Garums\nRāznas;1;120\nDrīdzis;2;150", BALTIC),
    ("Ežeras;Amžius;Ilgis\nDrūkšiai;1;120\nPlateliai;2;150", BALTIC),
    ("lake;age\nDrūkšiai;1", BALTIC[:1]),
    ("lake;age\nRāznas ezers;1", BALTIC[:1]),
    ("lake;age\nLubāns;1\nĶīšezers;2", BALTIC[:1]),
    ("lake;age\nŽeimenys;1\nČičirys;2\nDūkštas;2", BALTIC[:1]),
    ("Järv;Vanus;Pikkus\nVõrtsjärv;1;120\nŽelatško;2;130", BALTIC[:1]),
    ("Järvi;Ikä\nPyhäjärvi;1\nÄäliö;2", WESTERN),
    ("JÄRVI;IKÄ\nHÖYTIÄINEN;1", WESTERN),
    ("Sjö;Ålder;Kön\nMälaren;1;hona", WESTERN),
    ("Innsjø;Alder\nMjøsa;1\nFemund sør;2\nSnåsavatnet;1;Næra", WESTERN[:1]),
    ("lac;âge\nLéman;1\nNeuchâtel;2\nGenève;août;français", WESTERN[:1]),
    ("lake;age\nÞingvallavatn;1\nMývatn;2\nHlíðarvatn;3", WESTERN[:1]),
    ("See;Länge;Größe\nMüritz;12 °C;5 µm", WESTERN[:1]),
]


@pytest.mark.parametrize(("text", "page"), [(text, page) for text, pages in TEXTS for page in pages])
def test_text_in_an_old_code_page_reads_as_it_was_written(text, page):
    assert to_utf8(text.encode(page), "a.csv")[0].decode() == text


def test_names_far_down_a_long_file_decide_too():
    text = "lake;age\n" + "Peipsi;1\n" * 50_000 + "Чудское;1\n"
    assert to_utf8(text.encode("cp1251"), "a.csv")[1] == "cp1251"
