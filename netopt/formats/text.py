"""Text as Windows, DOS and spreadsheets save it."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from netopt.formats.files import file_error, read_bytes

MAX_ROWS = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TURKISH_LETTERS = "çÇğĞıİöÖşŞüÜ"
_END_OF_DOS_FILE = "\x1a"


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What a file cannot say about itself.

    `decimal` is "." or ",", and settles numbers such as 1.250 where the file does not.
    `columns` names the columns of a table that has no header.
    """

    encoding: str | None = None
    decimal: str | None = None
    columns: tuple[str, ...] | None = None
    sheet: str | None = None


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    """The file's lines, whatever its encoding and line ends."""
    return split_lines(decode(read_bytes(path), path, encoding), path)


def split_lines(text: str, path: Path) -> list[str]:
    text = re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text
    if text.count("\n") > MAX_ROWS:
        raise file_error(path, f"longer than the limit of {MAX_ROWS:,} lines; split it")
    return text.split("\n")


def decode(content: bytes, path: Path, encoding: str | None = None) -> str:
    """Decode by `encoding`, else by what the bytes show; `path` is for messages."""
    name = encoding or detect_encoding(content)
    try:
        text = content.decode(name)
    except LookupError:
        raise file_error(
            path, f"unknown encoding '{name}'; try utf-8, utf-16, cp1254 or cp857"
        ) from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise file_error(
            path, f"this is not {name} text; name the file's encoding with --encoding", line
        ) from None
    text = text.rstrip(_END_OF_DOS_FILE + "\0\r\n").replace("\ufeff", "").replace("\u200b", "")
    if "\0" in text:
        raise file_error(path, "this is not a text file; save it as text, CSV or xlsx")
    return unicodedata.normalize("NFC", text)


def detect_encoding(content: bytes) -> str:
    """A marked or evident Unicode form, else whichever Turkish code page yields more Turkish."""
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    start = content[:400]
    if start.count(0) > len(start) // 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a few stray bytes is damaged, and decoding it will say where.
        mended = content.decode("utf-8", "replace")
        if sum(map(mended.count, _TURKISH_LETTERS)) > mended.count("\ufffd"):
            return "utf-8"
        return max(
            ("cp1254", "cp857"),
            key=lambda page: sum(map(content.count, _TURKISH_LETTERS.encode(page))),
        )
    return "utf-8"


def caseless(name: str) -> str:
    """A name in one case. The capital of a Turkish i depends on who wrote it, so all four agree."""
    return name.replace("İ", "i").replace("ı", "i").casefold()


def fold(name: str) -> str:
    """A name for matching: lower-case words without diacritics, so that İ, I, ı and i agree."""
    plain = unicodedata.normalize("NFKD", name.replace("ı", "i"))
    return " ".join(re.findall("[a-z0-9]+", re.sub("[\u0300-\u036f]", "", plain).lower()))
