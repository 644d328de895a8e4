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
