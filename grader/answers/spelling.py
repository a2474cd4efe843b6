"""The many ways to type one sign, brought to one."""

import re
import unicodedata

from extremum.grader.answers.latex import from_latex

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—‒‐‑―", "-"),
        **dict.fromkeys("·×⋅∙•∗", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("≈≃≅~", "="),
        **dict.fromkeys("’′ʼ`´‘", "'"),
        **dict.fromkeys('\u200b\u200c\u200d\u2060\ufeff\u00ad\u200e\u200f\u20d7$"«»“”\r', ""),
        **dict.fromkeys("≤⩽≦", "<="),
        **dict.fromkeys("≥⩾≧", ">="),
        **dict.fromkeys("Øø⌀", "∅"),
        **dict.fromkeys("⋃", "∪"),
        "≠": "!=", "″": "''", "ˆ": "^", "\t": " ", "ё": "е", "∧": " and ", "∨": " or ",
        "⟨": "(", "⟩": ")", "ᵀ": "^T", "∩": " and ", "º": "°",
    }
)  # fmt: skip
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿˣʸᶻ]+")
_LOWERED = re.compile("[₀-₉]+")
_VULGAR = re.compile(r"(?:(?<![\w.,^])(\d+) ?)?([¼-¾⅐-⅞])")
_SLASHED = re.compile(r"(?:(?<![\w.,^])([0-9]+) ?)?([⁰¹²³⁴-⁹]+[⁄/][₀-₉]+)")
_RECURRING = re.compile(r"(?<![\w.,])([0-9]{1,9})[.,]([0-9]{0,9})\(([0-9]{1,9})\)")
_LOOK_ALIKES = str.maketrans("аеорсухіАЕОРСУХМКТВНІп", "aeopcyxiAEOPCYXMKTBHIπ")
_ARROW = re.compile(r"--?>|[⇒⟶]|=>(?= ?(?i:m[ia][nx]|м[иіа]))")
_WORD = re.compile(r"[^\W\d_]+")
_SPELLED = {
    "пи": "π", "пі": "π", "корень": "sqrt", "корінь": "sqrt", "sqr": "sqrt", "кор": "sqrt",
    "бесконечность": "∞", "беск": "∞", "нескінченність": "∞", "неск": "∞", "infty": "∞",
    "минус": "-", "мінус": "-", "minus": "-", "плюс": "+", "plus": "+",
}  # fmt: skip
_PREFACE = re.compile(
    r"(?i)^(?:(?:answer|ans|ответ|відповідь)\b\s*[:=.]?"
    r"|(?:at(?: the points?)?|[ву] точ(?:ке|ці|ках)|точк[аи]|points?|при|s\.t\.|subject to)(?= )"
    r"|(?:about|approx(?:imately|\.)?|примерно|около|приблизительно|приблизно|близько)(?=[ \d]))\s*"
)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).translate(_SIGNS)


def _fraction(found: re.Match[str]) -> str:
    return f"({found[1]}+{_plain(found[2])})" if found[1] else f"({_plain(found[2])})"


def _recurring(found: re.Match[str]) -> str:
    """1,1(6) as a fraction."""
    whole, head, period = found.groups()
    bottom = int("9" * len(period) + "0" * len(head))
    return f"({int(whole + head + period) - int(whole + head)}/{bottom})"


def normalised(text: str) -> str:
    """The text with plain signs and no LaTeX. Its words and its commas are as they were."""
    if not text.isascii():
        text = _SLASHED.sub(_fraction, _VULGAR.sub(_fraction, text.replace("³√", "∛")))
        text = _RAISED.sub(lambda m: f"^({_plain(m[0])})", text)
        text = _LOWERED.sub(lambda m: f"_{_plain(m[0])}", text)
    text = _plain(text.translate(_SIGNS))
    if "\\" in text or "{,}" in text:
        text = from_latex(text)
    text = re.sub(r"_(?:\{ *(\w+) *\}|\((\d+)\))", lambda m: f"_{m[1] or m[2]}", text)
    text = re.sub(r"(?<=[<>!]) =", "=", _ARROW.sub("→", text))
    text = text.replace("+/-", "±").replace("=>", ">=").replace("=<", "<=")
    text = _RECURRING.sub(_recurring, text)
    text = re.sub(r" {2,}", " ", text).strip().lstrip("'").strip()
    return _PREFACE.sub("", text).rstrip(".;, \n")


def in_latin(text: str, variables: tuple[str, ...]) -> str:
    """With Latin letters for their Cyrillic twins, in the case that the variables have."""
    letters = set("".join(variables))

    def respelled(found: re.Match[str]) -> str:
        word = found[0]
        if word.lower() in _SPELLED:
            return _SPELLED[word.lower()]
        latin = word.translate(_LOOK_ALIKES).replace("П", "π")
        if word in variables or not latin.replace("π", "").replace("λ", "").isascii():
            return word
        if len(latin) == 1 and latin not in letters and latin.upper() in variables:
            return latin if latin == "e" else latin.upper()
        return "".join(c if c in letters else c.lower() for c in latin)

    return _WORD.sub(respelled, text)
