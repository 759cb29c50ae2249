"""Names as runs of words, so that case, punctuation and trademark signs do not matter."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ifc_anchor.quantities import plain

_MARKS = re.compile(r"[®™©]|\((?:r|tm|c)\)", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]+|\d+|\+")
_LONGEST_RUN = 10
PLUS = "plus"


class Word(NamedTuple):
    text: str
    start: int
    end: int


def clean(text: str) -> str:
    """Lower case, with plain signs and no trademarks."""
    return plain(_MARKS.sub(" ", text))


def words_of(cleaned: str) -> list[Word]:
    return [Word(PLUS if m[0] == "+" else m[0], *m.span()) for m in _WORD.finditer(cleaned)]


def joined(text: str) -> str:
    """`Screw-Bolt+™` as `screwboltplus`."""
    return "".join(word.text for word in words_of(clean(text)))


@lru_cache(maxsize=1024)
def key_of(name: str) -> str:
    """As `joined`, and without the plus sign, which people often leave out."""
    return joined(name).replace(PLUS, "") or PLUS


def runs(words: Sequence[Word]) -> Iterator[tuple[str, Sequence[Word]]]:
    """Each short run of neighboring words, joined."""
    for first in range(len(words)):
        text = ""
        for last in range(first, min(first + _LONGEST_RUN, len(words))):
            text += words[last].text
            yield text, words[first : last + 1]
