"""When two files mean the same unit by a name, and when they only might."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import groupby

from lexgp_core.base.text import fold
from lexgp_core.tables.nouns import UNIT, noun_for

_LINKS = frozenset(re.findall(r"\w+", "d da de del do e el i l la las les los y and of the"))
_MOST_ALIKE = 60
"""A fragment that more names than this share is no clue, and comparing them all would be slow."""

Words = frozenset[str]


def spelling(name: str) -> str:
    """The same for names that differ only in case, accents and spacing."""
    return "".join(_unaccented(name).split())


def near_matches(
    names: Iterable[str], units: Mapping[str, Sequence[str]], every_name: Sequence[str]
) -> dict[str, str]:
    """For each name, the one unit that it is most like. A tie gives none.

    `units` has all that each unit is called. `every_name`, matched or not, shows which words are
    too common to tell units apart.
    """
    common = _common_words(every_name)
    by_fragment: dict[str, set[tuple[str, Words]]] = defaultdict(set)
    for unit, titles in units.items():
        for words in (_telling(title, common) for title in titles):
            for fragment in _fragments(words):
                by_fragment[fragment].add((unit, words))
    scores: dict[tuple[str, str], float] = {}
    for name in (names := list(names)):
        words = _telling(name, common)
        alike = (by_fragment.get(fragment, set()) for fragment in _fragments(words))
        for unit, theirs in set().union(*(each for each in alike if len(each) <= _MOST_ALIKE)):
            if score := _likeness(words, theirs):
                scores[name, unit] = max(score, scores.get((name, unit), 0))
    found = _clear_winners(scores)
    return {name: found[name] for name in names if name in found}


def _clear_winners(scores: dict[tuple[str, str], float]) -> dict[str, str]:
    found: dict[str, str] = {}
    used_names, used_units = set[str](), set[str]()
    for _score, tied in groupby(sorted(scores, key=lambda pair: -scores[pair]), scores.get):
        free = [(n, u) for n, u in tied if n not in used_names and u not in used_units]
        names, units = Counter(n for n, _u in free), Counter(u for _n, u in free)
        found |= {name: unit for name, unit in free if names[name] == units[unit] == 1}
        used_names.update(names)
        used_units.update(units)
    return found


def _likeness(ours: Words, theirs: Words) -> float:
    """1 for the same words, less for a slip or a part of the name, and 0 for another name."""
    if ours == theirs:
        return 1
    if ours < theirs or theirs < ours:
        return 0.8 * len(ours & theirs) / len(ours | theirs)
    # Only the words that differ count: a long shared part must not hide North against South.
    a, b = ("".join(sorted(words)) for words in (ours - theirs, theirs - ours))
    if re.findall(r"\d", a) != re.findall(r"\d", b):
        return 0
    ratio = SequenceMatcher(None, a, b).ratio()
    return 0.99 * ratio if ratio >= 0.8 else 0


def _fragments(words: Words) -> set[str]:
    """One slip in a word leaves one of its ends as it was."""
    return {" ".join(sorted(words)), *words, *(end for w in words for end in (w[:3], w[-3:]))}


def _telling(name: str, common: set[str]) -> Words:
    words = _words(name)
    return frozenset(w for w in words if w not in common and not _says_little(w)) or words


@lru_cache(maxsize=4096)
def _says_little(word: str) -> bool:
    """A link, or the kind of unit in any of its spellings: Universidad, Universitat, Univ."""
    return word in _LINKS or word.startswith("univ") or noun_for(word) != UNIT


def _common_words(names: Sequence[str]) -> set[str]:
    counts = Counter(word for name in names for word in _words(name))
    return {word for word, count in counts.items() if count > max(4, len(names) / 4)}


def _words(name: str) -> Words:
    """A spreadsheet drops the zeros before a code."""
    return frozenset(w.lstrip("0") or "0" for w in re.findall(r"[^\W_]+", _unaccented(name)))


def _unaccented(name: str) -> str:
    letters = unicodedata.normalize("NFKD", fold(name))
    return "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
