"""The Data tab, used through its widgets."""

import gc
import weakref

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QComboBox, QLabel, QLineEdit, QListWidget, QPushButton, QTableView, QWidget

from core.project import Project
from core.tables.importing import import_files
from resources import resource_path
from vendace_gui.presenters.charts import Chart
from vendace_gui.tabs.data.tab import DataTab

MESSY = resource_path("examples", "simulated-messy.csv")


class User:
    def __init__(self, tab, qtbot, settle, folder):
        self.tab, self.qtbot, self._settle, self._folder = tab, qtbot, settle, folder
        self.messages = []
        tab.session.notified.connect(self.messages.append)
        self.wait()

    @property
    def fish(self):
        return self.tab.session.project.archive.dataset.fish

    def wait(self):
        self._settle(self.tab)

    def find(self, kind, name):
        return self.tab.findChild(kind, name)

    def open(self, content, *, adding=False, name="data.csv"):
        path = content
        if isinstance(content, str):
            (path := self._folder / name).write_text(content, encoding="utf-8")
        self.tab.import_paths([path], adding=adding)
        self.wait()

    def press(self, name):
        button = self.find(QPushButton, name)
        assert button.isVisible()
        assert button.isEnabled()
        button.click()
        self.wait()

    def choose(self, name, value):
        menu = self.find(QComboBox, name)
        menu.setCurrentIndex(menu.findData(value))
        menu.activated.emit(menu.currentIndex())
        self.wait()

    def click(self, name, row, column):
        view = self.find(QTableView, name)
        view.scrollTo(index := view.model().index(row, column))
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center())
        self.wait()

    def cells(self, name, column):
        model = self.find(QTableView, name).model()
        return [model.index(row, column).data() for row in range(model.rowCount())]

    def text(self, name):
        return " ".join(label.text() for label in self.find(QWidget, name).findChildren(QLabel))


@pytest.fixture
def start(open_tab, qtbot, settle, tmp_path):
    return lambda *paths: User(
        open_tab(DataTab, Project(archive=import_files(paths, {}))), qtbot, settle, tmp_path
    )


def test_an_ordinary_file_needs_one_click(start):
    user = start()
    user.open(MESSY)
    assert user.fish.empty
    assert user.cells("import-cells", 5)[3:6] == ["Pituus", "cm", "14,6"]
    assert user.find(QComboBox, "import-role-5").currentText() == "Length (cm)"
    assert "146 mm" in user.find(QLabel, "import-row-meaning").text()
    user.press("import-accept")
    assert (len(user.fish), user.tab.is_previewing, user.tab.page_name) == (180, False, "table")


def test_a_bad_file_and_cancel_leave_the_open_data(start):
    user = start(MESSY)
    before = user.tab.session.project
    user.open("%PDF-1.7")
    assert [message.code for message in user.messages] == ["not_a_table"]
    user.open("age,n\n1,5")
    user.press("import-cancel")
    assert (user.tab.session.project, user.tab.is_previewing) == (before, False)


def test_questions_block_the_import_and_the_answers_are_remembered(start):
    user = start()
    user.open("oto_age,scale_age,sex\n1,2,1\n2,3,2")
    assert not user.find(QPushButton, "import-accept").isEnabled()
    assert "=" not in user.text("import-finding")
    user.press("import-use-1")
    user.choose("import-sex-1", "male")
    assert not user.find(QPushButton, "import-accept").isEnabled()
    user.choose("import-sex-2", "female")
    user.press("import-accept")
    user.open("oto_age,scale_age,sex\n4,5,2", adding=True, name="more.csv")
    assert "earlier choices" in user.text("import-finding")
    user.press("import-accept")
    assert user.fish[["age", "sex"]].values.tolist() == [[2, "male"], [3, "female"], [5, "female"]]
    user.tab.session.undo()
    assert len(user.fish) == 2


def test_roles_and_decisions_can_be_changed_before_and_after(start, qtbot):
    user = start()
    user.open("vanus,pikkus\n1,14\n2,16")
    user.choose("import-role-0", "age")
    user.choose("import-role-1", "length")
    qtbot.keyClicks(user.find(QLineEdit, "import.lake_name.control"), "<b>Peipsi\r")
    user.press("import-accept")  # at once: the lake's name is still being worked in
    assert user.fish[["lake", "age", "length"]].values.tolist() == [
        ["<b>Peipsi", 1, 140],
        ["<b>Peipsi", 2, 160],
    ]
    user.tab.show_page("table")
    user.wait()
    user.press("review-columns")
    user.choose("import.bare_ages.control", "seasons")
    user.press("import-accept")
    assert user.fish["age"].tolist() == [0, 1]


def test_a_table_can_be_left_out(start, tmp_path):
    user = start()
    (asking := tmp_path / "asks.csv").write_text("age,sex\n1,1\n2,2")
    user.tab.import_paths([MESSY, asking], adding=False)
    user.wait()
    sheets = user.find(QListWidget, "import-sheets")
    assert sheets.currentRow() == 1
    sheets.item(1).setCheckState(Qt.CheckState.Unchecked)
    user.wait()
    user.press("import-accept")
    assert user.tab.session.project.archive.source_names == (MESSY.name,)


def test_pasted_cells(start):
    user = start()
    QGuiApplication.clipboard().setText("")
    user.press("data-paste")
    assert [message.code for message in user.messages] == ["empty_clipboard"]
    QGuiApplication.clipboard().setText("Ikä\tKpl\r\n1+\t90\r\n2+\t40\r\n")
    user.press("data-paste")
    user.press("import-accept")
    assert user.fish["count"].tolist() == [90, 40]


def test_a_problem_leads_to_its_cell_to_be_corrected_excluded_and_undone(start, qtbot):
    user = start(MESSY)
    user.tab.show_page("table")
    user.wait()
    user.click("problems", 1, 1)
    grid = user.find(QTableView, "data-table")
    assert grid.currentIndex().data() == "▲ 138"
    qtbot.keyClick(grid, Qt.Key.Key_F2)
    editor = grid.findChild(QLineEdit)
    editor.setText("13,8")
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: user.fish["length"][6] == 138)
    user.wait()
    user.click("problems", 0, 1)
    user.press("exclude-rows")
    assert (len(user.fish), user.cells("problems", 1)) == (179, ["30", "76", "136"])
    user.press("use-rows")
    assert len(user.fish) == 180
    for _step in range(3):
        user.press("undo-correction")
    assert user.fish["length"].isna()[6]


def test_an_impossible_value_is_used_once_confirmed(start):
    user = start(MESSY)
    user.tab.show_page("table")
    user.wait()
    user.click("problems", 1, 1)
    assert user.cells("problems", 4)[1].endswith("Left out until corrected or confirmed")
    user.press("confirm-values")
    assert (user.fish["length"].max(), user.cells("problems", 1)) == (1380, ["9", "30", "76", "136"])
    user.press("undo-correction")
    assert user.fish["length"].max() < 250


def test_quick_edits_are_all_kept(start):
    user = start(MESSY)
    user.tab.show_page("table")
    user.wait()
    model = user.find(QTableView, "data-table").model()
    for row in range(3):
        model.setData(model.index(row, 3), "7+")
    user.wait()
    assert user.fish["age"][:3].tolist() == [7, 7, 7]


def test_sorting_filtering_and_removing(start, qtbot):
    user = start(MESSY)
    user.tab.show_page("table")
    user.wait()
    qtbot.keyClicks(user.find(QLineEdit, "row-filter"), "2023")
    user.wait()
    assert user.cells("data-table", 1) == ["17.10.2023"] * 60
    header = user.find(QTableView, "data-table").horizontalHeader()
    middle = header.rect().center()
    middle.setX(header.sectionViewportPosition(6) + 20)
    user.find(QTableView, "data-table").selectRow(0)
    qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    user.wait()
    assert not user.find(QTableView, "data-table").selectedIndexes()  # it would be another fish's
    weights = [float(text.replace(",", ".")) for text in user.cells("data-table", 6)]
    assert weights == sorted(weights)
    user.choose("rows-shown", "problems")
    assert user.cells("data-table", 4) == ["✖ B"]
    user.press("remove-table")
    assert (user.fish.empty, user.find(QLabel, "data-finding").text()) == (True, "No data are open.")


def test_a_suspicious_point_leads_to_its_cell(start):
    user = start(MESSY)
    overview = user.tab.pages.content
    chart = next(block for block in overview.views[0].blocks if isinstance(block, Chart) and block.x.log)
    overview.picked.emit(0, chart.layers[-1].keys[0])
    user.wait()
    assert user.find(QTableView, "data-table").currentIndex().data() == "▲ 138"


def test_export_and_template(start, choose_file, tmp_path):
    user = start(MESSY)
    choose_file(tmp_path / "clean.csv", tmp_path / "missing" / "clean.xlsx", tmp_path / "blank.xlsx")
    for name in ("data-export", "data-export", "data-template"):
        user.press(name)
    assert [message.code for message in user.messages] == ["saved", "no_folder", "saved"]
    assert import_files([tmp_path / "clean.csv"], {}).dataset.fish.equals(user.fish)


def test_the_history_of_corrections_does_not_keep_every_dataset(start):
    user = start(MESSY)
    user.tab.show_page("table")
    user.wait()
    first = weakref.ref(user.tab.session.project.archive.dataset)
    model = user.find(QTableView, "data-table").model()
    for row in range(3):
        model.setData(model.index(row, 3), "7+")
        user.wait()
    gc.collect()
    assert first() is None
    for _step in range(3):
        user.press("undo-correction")
    assert user.fish["age"][:3].tolist() == [1, 1, 1]


def test_a_question_shows_its_consequence_and_is_answered_with_a_button(start):
    user = start()
    user.open("pituus;Puula\n100;4\n110;20\n120;31\n130;5")
    assert "Is it 4 fish, or 60 fish?" in user.text("import-finding")
    assert "column.count" not in user.text("import-finding")
    assert [user.find(QPushButton, f"import-answer-{number}").text() for number in (0, 1)] == [
        "4 fish",
        "60 fish",
    ]
    user.press("import-answer-1")
    user.press("import-accept")
    assert user.fish["count"].sum() == 60


def test_an_answer_may_be_an_option(start):
    user = start()
    user.open("pvm;saalis\n" + "\n".join(f"{day}.7.2021;{100 * day}" for day in range(1, 8)))
    user.press("import-answer-0")
    user.press("import-accept")
    assert user.tab.session.project.archive.dataset.logbook["catch"].sum() == 700


def test_the_preview_says_why_a_column_is_not_what_its_header_says(start):
    user = start()
    user.open("Tag;age\n" + "\n".join(f"{40000 + 9 * number};{1 + number % 2}" for number in range(8)))
    assert "not dates" in user.text("import-finding")
    assert "not dates" in user.find(QComboBox, "import-role-0").toolTip()


def test_a_result_names_a_doubtful_value_and_leads_to_its_cell(open_window):
    driver = open_window()
    window = driver.window
    window.session.open(Project(archive=import_files([MESSY], {})))
    window.session.navigation_requested.emit("growth", "growth")
    driver.settle()
    assert any("(Length 1380 mm)" in label.text() for label in window.findChildren(QLabel))
    next(each for each in window.findChildren(QPushButton, "show-doubted-cells") if each.isVisible()).click()
    driver.settle()
    grid = window.findChild(QTableView, "data-table")
    assert (grid.isVisible(), grid.currentIndex().data()) == (True, "▲ 138")
