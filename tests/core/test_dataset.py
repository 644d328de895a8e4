import pytest

from core.dataset import Dataset, Selection, table
from core.messages import InputError
from core.options import Span

DATA = Dataset(
    fish=table("fish", lake=["Ähtäri", "Åsnen", "Puula", "Puula"], year=[2001, 2002, 2003, 2004], age=[1] * 4)
)


def test_lakes_are_in_nordic_order():
    assert DATA.lakes == ("Puula", "Åsnen", "Ähtäri")


def test_a_selection_finds_its_lake_in_any_case_and_keeps_its_years():
    assert DATA.select(Selection(lake=" PUULA", years=Span(2004, 2010))).fish["year"].tolist() == [2004]


def test_an_unknown_lake_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match=r"Saimaa.*Puula, Åsnen"):
        DATA.select(Selection(lake="Saimaa"))


def test_species_are_never_pooled():
    mixed = Dataset(fish=table("fish", species=["vendace", "smelt"], age=[1, 2]))
    with pytest.raises(InputError, match="never pooled"):
        mixed.select(Selection())
    assert mixed.select(Selection(species="Smelt")).fish["age"].tolist() == [2]


GEARS = Dataset(
    fish=table("fish", lake=["A", "A", "A", "B", "C"], gear=["seine", "net", "", "", "net"], age=range(5)),
    logbook=table("logbook", lake=["A", "A"], catch=[10, 20]),
)


def test_a_gear_keeps_its_own_rows_and_the_tables_that_name_no_gear():
    chosen = GEARS.select(Selection(gear="Seine"))
    assert GEARS.gears == ("net", "seine")
    assert chosen.fish["age"].tolist() == [0, 3]
    assert chosen.logbook["catch"].tolist() == [10, 20]


@pytest.mark.parametrize(("lake", "gear", "named"), [(None, "trawl", "net, seine"), ("C", "seine", ": net.")])
def test_a_gear_that_is_not_there_is_refused_with_those_that_are(lake, gear, named):
    with pytest.raises(InputError, match=named):
        GEARS.select(Selection(lake=lake, gear=gear))
