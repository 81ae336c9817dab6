"""Guessing the encoding of text that is not Unicode."""

_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gb18030", "cp949"]
_SEARCHED_BYTES = 1_000_000


def guess_code_page(data: bytes) -> str:
    """The most common code page among those that give the least garbled words."""
    from charset_normalizer import from_bytes

    words = data[:_SEARCHED_BYTES].translate(bytes.maketrans(b",;", b"  ")).split()
    sample = b" ".join(word for word in words if not word.isascii())[:20_000]
    garbling = {
        page: (_misplaced_characters(str(match)), round(match.chaos, 1))
        for page in _CODE_PAGES
        if (match := from_bytes(sample, cp_isolation=[page], threshold=1).best())
    }
    return min(garbling, key=garbling.__getitem__, default="latin-1")


def _misplaced_characters(text: str) -> int:
    """Symbols, capitals and other scripts inside Latin words, and runs of accents."""
    misplaced = 0
    for before, char, after in zip(" " + text, text, text[1:] + " ", strict=False):
        if char.isascii() or char in "’‘“”„–—«»°\xa0":
            continue
        in_word = any(other.isascii() and other.isalpha() for other in (before, after))
        if char.isalpha() and char < "\u0250":
            capital = char.isupper() and before.isalpha() and (before.islower() or after.islower())
            misplaced += capital or not (before.isascii() or after.isascii())
        else:
            misplaced += in_word or not (char.isalpha() or before.isascii())
    return misplaced
