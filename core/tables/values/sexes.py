"""Sex codes, decided from the whole column: a swap would reverse the sex-mortality result."""

import re
from collections import Counter
from collections.abc import Mapping

from core.tables.values.numbers import is_missing, is_number, read_number, unwrapped
from core.tables.values.vocabulary import key, sex_conventions, sex_words

_STRAY = 0.05  # so few cells outside a convention are typing errors, and are listed as such


def sex_code(text: str) -> str:
    """One spelling for a code: "1.0" is "1" and " f." is "f". An uncertain "F?" stays apart."""
    text = unwrapped(text.strip())
    if is_number(text):
        return f"{read_number(text):g}"
    return text.lower() if "?" in text or not key(text) else key(text)


def codes_in(tally: Mapping[str, int]) -> Counter[str]:
    codes: Counter[str] = Counter()
    for text, rows in tally.items():
        if not is_missing(text):
            codes[sex_code(text)] += rows
    return codes


def listed_codes(typed: str | None) -> list[str]:
    return [sex_code(code) for code in re.split("[,;]", typed or "") if code.strip()]


def read_sex(text: str, codes: Mapping[str, str]) -> str:
    """Raises ValueError for a code that the plan does not know."""
    if is_missing(text):
        return ""
    sex = codes.get(sex_code(text), sex_words().get(sex_code(text)))
    if sex is None:
        raise ValueError(text)
    return sex


def settle(codes: Mapping[str, int], *, finnish: bool = False) -> dict[str, str] | None:
    """What each code means, or None if the column does not settle it."""
    spelled = {code: sex_words()[code] for code in codes if code in sex_words()}
    others = {code: rows for code, rows in codes.items() if code not in spelled}
    letters = _letters({code: rows for code, rows in others.items() if len(code) == 1}, finnish)
    meanings = {**spelled, **letters}
    unread = {code: rows for code, rows in others.items() if code not in meanings}
    # A handful of odd cells among settled ones are problems to list. A code in regular use is a question.
    regular = sum(rows for code, rows in unread.items() if len(code) == 1 or rows > 2)
    total = sum(codes.values())
    if {"female", "male"} <= {meanings.get(code) for code in codes} and 3 * regular < total:
        # With both sexes settled, a third code is listed, unless it is a sex in some other convention.
        sexed = {code for each in sex_conventions() for code, sex in each.codes.items() if sex}
        regular = sum(rows for code, rows in unread.items() if code in sexed or is_number(code))
    if unread and (len(unread) == len(codes) or regular > max(1, _STRAY * total)):
        return None
    return meanings


def _letters(letters: Mapping[str, int], finnish: bool) -> dict[str, str]:
    conventions = [each.codes for each in sex_conventions() if finnish or not each.finnish]
    complete = [codes for codes in conventions if all(code in letters for code in codes if codes[code])]
    if complete:
        best = max(complete, key=lambda codes: sum(letters[code] for code in codes if codes[code]))
        is_mixed = any(codes is not best and _is_also_in_use(codes, best, letters) for codes in complete)
        return {} if is_mixed else best
    if set(letters) <= {"f", "u", "i", "j"} and not (finnish and "u" in letters):
        return {code: sex for code, sex in conventions[0].items() if code in "fmuij"}
    if set(letters) <= {"m", "u", "j"} and not finnish:  # beside I, M may mean mature
        return {code: sex for code, sex in conventions[0].items() if code in "fmuj"}
    if finnish and set(letters) in ({"k"}, {"n"}):
        return conventions[1]
    return {}


def _is_also_in_use(other: Mapping[str, str], best: Mapping[str, str], letters: Mapping[str, int]) -> bool:
    own = [letters[code] for code in other if other[code] and code not in best]
    return sum(own) > max(1, _STRAY * sum(letters.values()))
