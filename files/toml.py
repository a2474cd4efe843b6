"""TOML as a non-programmer writes it: each fault is told with its line and its cure."""

import re
import tomllib
from pathlib import Path
from typing import Any

from extremum.files.text import read_text
from extremum.solvers.errors import InputError, located

_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{3,5}'
    r"|'''.*?'{3,5}"
    r'|"(?:[^"\\\n]|\\[^\n])*+"'
    r"|'[^'\n]*+'"
    r"|#[^\n]*",
    re.DOTALL,
)
_ESCAPE = re.compile(r'\\(?:[\\"]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|[ \t]*\n|([A-Za-z]+|.))')
_COMMANDS_IN_N = {"nabla", "neq", "notin", "newline", "noindent", "nleq", "ngeq", "nexists"}
_FILE_NAME = re.compile(r'\.(?:csv|tsv|txt|xlsx?|ods|toml|png|jpe?g|svg)(?:#[\w-]+)?"$', re.I)
_CURLY_QUOTES = "“”„‟«»‘’‚″"
_NUMBER = r"[-+]?\d+(?:,\d+)?"
_COMMA_LIST = re.compile(rf"\[\s*+{_NUMBER}(?:,\s+{_NUMBER})++,?\s*\]")


def read_toml(path: Path | str) -> dict[str, Any]:
    text = read_text(path)
    with located(path):
        return parse_toml(text)


def parse_toml(text: str) -> dict[str, Any]:
    if text.startswith("{\\rtf"):
        raise InputError("this is a word processor's document. Save it as plain text.")
    text = _without_paste_marks(text)
    bare = _STRING_OR_COMMENT.sub(lambda match: re.sub(".", "_", match[0]), text)
    _check_backslashes(text)
    _check_decimal_commas(bare)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _explained(str(error), text, bare) from None
    except RecursionError:
        raise InputError("brackets are nested too deeply. Remove the extra ones.") from None
    except ValueError:
        raise InputError("a number has thousands of digits. Shorten it.") from None


def _without_paste_marks(text: str) -> str:
    """Drop what a web page, a chat or Word adds unseen; strings stay as they are."""
    text = re.sub(r"\A(\s*)```\w*(\n.*\n)```\s*\Z", r"\1\2", text, flags=re.DOTALL)
    unseen = re.compile(
        f"({_STRING_OR_COMMENT.pattern})|[\u00a0\u2002-\u200b\u202f\u3000]", re.DOTALL
    )
    return unseen.sub(lambda match: match[1] or " ", text)


def _line_at(text: str, position: int) -> str:
    return f"line {text.count(chr(10), 0, position) + 1}"


def _check_backslashes(text: str) -> None:
    r"""Refuse LaTeX in double quotes, above all where TOML would read \frac as a form feed."""
    for token in _STRING_OR_COMMENT.finditer(text):
        string = token[0]
        if not string.startswith('"'):
            continue
        for escape in _ESCAPE.finditer(string):
            if escape[1] and not _is_meant_as_escape(escape[1], string, escape.start()):
                raise InputError(
                    f"inside double quotes a backslash is a control code, so {escape[0]} would be "
                    f"lost. Use single quotes: {_in_single_quotes(string)}",
                    _line_at(text, token.start() + escape.start()),
                )


def _is_meant_as_escape(word: str, string: str, position: int) -> bool:
    if word in ("n", "t", "r"):
        return True
    in_formula = string.count("$", 0, position) % 2 == 1
    return word[0] == "n" and not (
        in_formula or word in _COMMANDS_IN_N or _FILE_NAME.search(string[-100:])
    )


def _in_single_quotes(string: str) -> str:
    width = 3 if string.startswith('"""') else 1
    content = string[width:-width]
    quote = "'''" if width == 3 or "'" in content else "'"
    return quote + (content if len(content) <= 100 and "\n" not in content else "...") + quote


def _check_decimal_commas(bare: str) -> None:
    """[0,5, 2] is valid TOML for three numbers, but its author meant two."""
    for match in _COMMA_LIST.finditer(bare):
        if (cured := _with_points(match[0])) != match[0]:
            raise InputError(
                f"{match[0]} seems to hold a decimal comma. Write {cured}, or put a space after "
                "each comma if these are separate numbers.",
                _line_at(bare, match.start()),
            )


def _with_points(text: str) -> str:
    return re.sub(r"(?<=\d),(?=\d)", ".", text)


def _explained(message: str, text: str, bare: str) -> InputError:
    lines = text.split("\n")
    if place := re.search(r" \(at line (\d+), column \d+\)$", message):
        number, reason = int(place[1]), message[: place.start()]
    else:
        number = text.rstrip().count("\n") + 1
        reason = message.removesuffix(" (at end of document)")
    if opened := _unclosed_line(bare, reason, number):
        return InputError("a bracket or quote opened here is not closed. Close it.", opened)
    line = lines[number - 1].strip()
    cure = _cure(reason, line, bare.split("\n")[number - 1].strip())
    return InputError(f"cannot read `{line[:120]}`. {cure}", f"line {number}")


def _unclosed_line(bare: str, reason: str, number: int) -> str | None:
    """The parser notices an unclosed list or long string only some lines further on."""
    if reason.startswith(("Unterminated", "Expected \"'''")) and (
        quote := re.search("__[\"']", bare)
    ):
        return _line_at(bare, quote.start())
    opened: list[int] = []
    for bracket in re.finditer(r"[][]", bare):
        if bracket[0] == "[":
            opened.append(bracket.start())
        elif opened:
            opened.pop()
    if opened and bare.count("\n", 0, opened[0]) + 1 < number:
        return _line_at(bare, opened[0])
    return None


def _cure(reason: str, line: str, bare: str) -> str:
    """`bare` is the line with its strings and its comment blanked out by underscores."""
    key, equals, value = (part.strip() for part in re.sub(r"\s+#.*", "", line).partition("="))
    if re.search(f"[{_CURLY_QUOTES}]", line if '"' in bare else bare):
        straight = re.sub(f"[{_CURLY_QUOTES}]", '"', line[:120])
        return f"A word processor has made the quotes curly. Type straight ones: {straight}"
    if re.search("[−–—]", bare) and not re.search("[A-Za-z]", value):
        return f"A dash stands for a minus. Type a plain one: {re.sub('[−–—]', '-', line[:120])}"
    if reason.startswith(("Cannot overwrite", "Cannot declare", "Cannot mutate", "Duplicate")):
        return "This is given twice. Remove one, or start each problem with a line [[problem]]."
    if '"' in bare or ("'" in bare and value.startswith("'")):
        if value.startswith("'") and value.count("'") > 2:
            return f"A text with an apostrophe needs three quotes: {key} = ''{value[:120]}''"
        return 'A quote is not closed. A text of several lines goes between """ and """.'
    if line.startswith("["):
        return "A heading stands alone on its line, such as [[problem]] or [problem.params]."
    if not equals:
        return 'Write a setting as name = "value", and start a comment with #.'
    if not key.isascii() and not key.startswith(('"', "'")):
        return f'The name "{key[:40]}" has letters that are not Latin. Retype it in Latin letters.'
    return _cure_for_value(key[:40], value[:120], reason)


def _cure_for_value(key: str, value: str, reason: str) -> str:
    if not value:
        return f"Give {key} a value, or remove the line."
    if re.fullmatch(r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?", value) or (
        value.startswith("{") and re.search(r"= *-?\d+,\d", value)
    ):
        return f"Write decimals with a point: {key} = {_with_points(value)}"
    if re.fullmatch(r"[\[(].*;.*[\])]", value):
        items = _with_points(value[1:-1]).replace(";", ",")
        return f"A list has commas between its items and points in decimals: {key} = [{items}]"
    if re.fullmatch(r"\([^()]*,[^()]*\)", value):
        return f"A list goes in square brackets: {key} = [{value[1:-1]}]"
    if value.lower() in ("true", "false"):
        return f"Write it in small letters: {key} = {value.lower()}"
    if re.fullmatch(r"[-+]?(?:\.\d+|\d+\.)", value):
        return f"Put a digit on each side of the point: {key} = {float(value)}"
    if value.startswith(("[", "{")):
        return (
            'Separate the items by commas, and put each formula or fraction in quotes: [0, "1/3"]. '
            "Braces open and close on one line."
        )
    if value.startswith(('"', "'")):
        return (
            f"{reason}. One setting goes on a line, and a text that holds double quotes goes "
            "in single ones."
        )
    quote = "'" if "\\" in value else '"'
    return f"Put a formula, a fraction or a text in quotes: {key} = {quote}{value}{quote}"
