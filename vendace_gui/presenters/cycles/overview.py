"""Every lake and life stage at once, as a table of small plots."""

from core.cycles.blade_test import LEVEL, BladeTest, Combined
from core.cycles.saw_blade import Cycles, Stage
from core.i18n import _, format_value
from core.messages import note
from vendace_gui.presenters import terms
from vendace_gui.presenters.cycles.one_series import has_logs, series_chart
from vendace_gui.presenters.cycles.verdict import flag, stage_title, verdict
from vendace_gui.presenters.view import Block, Column, Sparkline, Table, View


def present_cycles(result: Cycles) -> View:
    opened = result.opened.tested
    blocks: list[Block] = [_series_table(result)]
    if result.stages:
        finding = _stage_finding(result.stages[0])
        blocks.append(_fisher_table(result))
    else:
        finding = verdict(result)
        if opened.test.series:
            blocks.insert(0, series_chart(opened, opened.test.series))
    caveats = list(result.caveats)
    if result.progress < 1:
        caveats.append(note("shuffling", "Still shuffling: p may yet fall where values are equal."))
    return View(finding, caveats, blocks)


def _stage_finding(stage: Stage) -> str:
    counted = _(
        "{name}: a two-year cycle ran in {found} of {lakes} lakes; chance alone gives up to 1 in 20.",
        name=stage_title(stage.name),
        found=stage.with_cycle,
        lakes=stage.lakes,
    )
    p_values = {name: test.p for name, test in (("LW", stage.lw), ("N", stage.turns)) if test}
    tests = [f"p({name}) {'' if p < 0.001 else '= '}{format_value(p, 'p')}" for name, p in p_values.items()]
    passed = [p <= LEVEL for p in p_values.values()]
    if all(passed):
        together = _("Taken together, the lakes show a two-year tendency: {tests}.", tests=tests)
    elif any(passed):
        together = _(
            "Taken together, only one of the two tests shows a two-year tendency: {tests}.", tests=tests
        )
    else:
        together = _("Taken together, the lakes show no clear two-year tendency: {tests}.", tests=tests)
    return f"{counted} {together}"


def _series_table(result: Cycles) -> Table:
    tests = [tested.test for tested in result.series]
    cells: list[tuple[Column, list[object]]] = [
        (Column(_("Lake")), [tested.lake or None for tested in result.series]),
        (Column(_("Series")), [stage_title(tested.name) for tested in result.series]),
        (Column(_("Through the years")), [_sparkline(test) for test in tests]),
        (Column(_("Years")), [test.years for test in tests]),
        (Column("LW"), [test.lw for test in tests]),
        (Column("p(LW)", "p"), [test.p_lw for test in tests]),
        (Column("N"), [test.turns for test in tests]),
        (Column("p(N)", "p"), [test.p_turns for test in tests]),
        (Column(_("Verdict")), [flag(test) for test in tests]),
    ]
    filled = [(column, values) for column, values in cells if any(value is not None for value in values)]
    return Table(
        _("All series"),
        [column for column, _values in filled],
        list(zip(*(values for _column, values in filled), strict=True)),
        strong_rows=[row for row, test in enumerate(tests) if test.has_cycle],
        keys=[(tested.lake, tested.name) for tested in result.series],
        footnote=terms.explained(
            terms.SAW_BLADE,
            after=_(
                "LW is the longest saw blade in years and N the number of turns. "
                "p is the chance of as much in independent random years."
            ),
        ),
    )


def _sparkline(test: BladeTest) -> Sparkline | None:
    if (series := test.series) is None:
        return None
    marked = test.blade and (test.blade.first - series.first_year, test.blade.last - series.first_year)
    return Sparkline(series.values, marked, log=has_logs(series))


def _fisher_table(result: Cycles) -> Table:
    def cells(combined: Combined | None) -> tuple[float | None, ...]:
        return (combined.x, combined.df, combined.p) if combined else (None, None, None)

    columns = [Column(_("Series")), Column(_("Lakes"))]
    for indicator in ("LW", "N"):
        columns += [Column(f"X({indicator})", ".1f"), Column("df"), Column(f"p({indicator})", "p")]
    return Table(
        _("The lakes together (Fisher's test)"),
        columns,
        [
            (stage_title(stage.name), stage.lakes, *cells(stage.lw), *cells(stage.turns))
            for stage in result.stages
        ],
        strong_rows=[row for row, stage in enumerate(result.stages) if stage.lw and stage.lw.p <= LEVEL],
        footnote=terms.explained(terms.FISHERS_TEST, terms.P_VALUE),
    )
