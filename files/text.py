"""Text files as people save them: any usual encoding, any line ends."""

import codecs
import re
import unicodedata
from pathlib import Path

from extremum.solvers.errors import InputError, located
from extremum.solvers.limits import FILE_MEGABYTES

MEGABYTE = 2**20
_SAVE_AS_UTF8 = 'Save it as UTF-8 (in Excel, "CSV UTF-8").'
# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 200_000  # bytes that are enough to tell an encoding
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
# Padding of fixed-width exports, the DOS end of file, and marks left by joining files.
_LITTER = re.compile("[\x00\x1a\ufeff]")


def read_bytes(path: Path | str) -> bytes:
    """The file's content, or a message that says why it cannot be had."""
    path = Path(path)
    with located(path):
        try:
            if path.is_dir():
                raise InputError("this is a folder. Name a file inside it.")
            with path.open("rb") as file:
                check_size(path.stat().st_size)
                data = file.read(FILE_MEGABYTES.most * MEGABYTE + 1)
        except (FileNotFoundError, NotADirectoryError):
            raise InputError(f"no such file. {_cure_for_missing(path)}") from None
        except PermissionError:
            raise InputError(
                "the file cannot be read. Close it in other programs, or check its permissions."
            ) from None
        except (OSError, ValueError) as error:
            raise InputError(f"the file cannot be read ({error}). Check its name.") from None
        check_size(len(data))
    return data


def check_size(size: int) -> None:
    FILE_MEGABYTES.check(size / MEGABYTE, "Check that it is the right file, or split it.")


def read_text(path: Path | str) -> str:
    data = read_bytes(path)
    with located(path):
        return decode(data)


def decode(data: bytes) -> str:
    """The text in composed form (NFC), with every line ending in a line feed."""
    encoding = _marked_encoding(data) or _unmarked_utf16(data) or _eight_bit_encoding(data)
    try:
        text = _LITTER.sub("", data.decode(encoding))
    except UnicodeDecodeError as error:
        line = _unify_line_ends(data[: error.start].decode(encoding, "replace")).count("\n") + 1
        raise InputError(
            f"a character here is damaged, or is in another encoding than the rest ({encoding}). "
            f"Retype it. {_SAVE_AS_UTF8}",
            f"line {line}",
        ) from None
    if _is_binary(text):
        raise InputError("this is not a text file. Check that it is the right file.")
    # Some Windows programs write CR CR LF for one line end.
    return unicodedata.normalize("NFC", _unify_line_ends(text))


def _unify_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _is_binary(text: str) -> bool:
    sample = text[:_SAMPLE]
    return len(_CONTROL.findall(sample)) > 2 + len(sample) // 50


def _cure_for_missing(path: Path) -> str:
    # Windows hides extensions, so "test.toml" saved by Notepad is often "test.toml.txt".
    for suffix in (".txt", path.suffix):
        if suffix and Path(f"{path}{suffix}").is_file():
            return f'Did you mean "{path.name}{suffix}"?'
    return "Check the name and the folder."


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """The high byte of a Latin or Cyrillic character is 0 or 4, which other texts never hold."""
    if len(data) % 2:
        return None
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        high = data[start:_SAMPLE:2]
        if 2 * (high.count(0) + high.count(4)) > len(high):
            return encoding
    return None


def _eight_bit_encoding(data: bytes) -> str:
    lenient = data.decode("utf-8", "replace")
    damaged = lenient.count("\ufffd") - data.count("\ufffd".encode())
    sound = len(lenient) - len(lenient.encode("ascii", "ignore")) - damaged
    # A code page forms a valid UTF-8 sequence only now and then, by chance.
    if not damaged or sound >= damaged:
        return "utf-8"
    sample = data[:_SAMPLE]
    if _is_binary(sample.decode("latin-1")):
        raise InputError("this is not a text file. Check that it is the right file.")
    encoding = cyrillic_code_page(sample) if _looks_cyrillic(sample) else "cp1252"
    if _is_garbled(sample.decode(encoding, "replace")):
        raise InputError(f"the encoding is not UTF-8, Windows-1251 or 1252. {_SAVE_AS_UTF8}")
    return encoding


def _looks_cyrillic(data: bytes) -> bool:
    """A Cyrillic word is all high bytes, while a Western one has an accent or two."""
    votes = 2 * len(re.findall(rb"(?<![A-Za-z])\xb9", data))  # the numero sign
    for word in re.findall(rb"[A-Za-z\xa8\xaa\xaf\xb2\xb3\xb8\xba\xbf-\xff]+", data):
        high = sum(byte > 127 for byte in word)
        if len(word) == 1 and high:
            votes += -1 if word.decode("cp1252") in "àáéÀÉ×÷²³ºª¿" else 1
        elif high == len(word) or (high >= 3 and 3 * high >= 2 * len(word)):
            votes += 2 * high
        elif high:
            votes -= 2
    # The DOS code page keeps most letters where Windows has punctuation.
    return votes + 2 * len(re.findall(rb"[\x80-\x9f][\xa1-\xaf\xe0-\xef]{3}", data)) > 0


def cyrillic_code_page(data: bytes) -> str:
    """Windows or DOS: the one that reads more of the bytes as letters."""
    return max(
        ("cp1251", "cp866"),
        key=lambda page: len(re.findall("[А-яЁёЄєІіЇїҐґ]", data.decode(page, "replace"))),
    )


def _is_garbled(text: str) -> bool:
    """Other code pages show as signs inside words, or as capitals after small letters."""
    if re.search("[A-Za-z][³¹¿¯¥£][a-z]{2}|(?<![^\\s,;])£[a-z]{3}", text):
        return True
    # East Asian ones show as a run of rare letters and signs.
    if re.search("(?=[^\x00-\x7f]{4})(?:[^\x00-\x7f]{0,2}[¤¦§¬¶†‡‰ƒЂЃђѓЉЊЌЋЏљњќћџЅѕЈј]){2}", text):
        return True
    # The DOS code page reads them as letters mixed with the pieces of frames.
    if len(re.findall("[А-я][░-▓╡-╬▀-▐]|[░-▓╡-╬▀-▐][А-я]|[░-▓▀-▐][─-╬]", text)) > 1:
        return True
    if re.search(r"(?:[„‚]\S){3}", text):
        return True
    words = re.findall("[А-яЁё]{3,}", text)
    return 3 * sum(bool(re.search("[а-я][А-Я]", word)) for word in words) > len(words)
