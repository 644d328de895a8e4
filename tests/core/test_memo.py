from core.dataset import Dataset, table
from core.memo import memoised, with_memo


def test_only_a_dataset_with_a_memo_keeps_values_and_each_option_has_its_own():
    calls = []

    @memoised
    def count(data, times):
        calls.append(times)
        return len(data.fish) * times

    plain = Dataset(fish=table("fish", lake=["A", "A", "B"]))
    data = with_memo(plain)
    assert [count(data, 1), count(data, 2), count(data, 1)] == [3, 6, 3]
    assert calls == [1, 2]
    assert [count(data.of_lake("B"), 1), count(plain, 1), count(plain, 1)] == [1, 3, 3]
    assert calls == [1, 2, 1, 1, 1]
