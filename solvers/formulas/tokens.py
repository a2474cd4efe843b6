"""Text to tokens: where `4x1x2`, `xsinx` and `||x| - 1|` are cut up."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import NamedTuple

from extremum.solvers.formulas.errors import FormulaError, FormulaLimitError
from extremum.solvers.formulas.tree import split_index
from extremum.solvers.formulas.vocabulary import CONSTANTS, FUNCTIONS, GREEK
from extremum.solvers.limits import NESTING


class Token(NamedTuple):
    kind: str  # a terminal of grammar.lark
    value: str
    start: int


_SIGNS = {
    spelling: (kind, spellings.split()[0])
    for kind, groups in {
        "ADD": ("+", "- − –"),
        "MUL": ("* · × ⋅", "/ ÷"),
        "POW": ("^ **",),
        "RELATION": ("= ==", "<= ≤ ⩽", ">= ≥ ⩾", "!= ≠ <>", "<", ">"),
        "OPEN": ("(",),
        "CLOSE": (")",),
        "COMMA": (",",),
        "CONSTANT": ("pi π", "inf ∞"),
        "HEAD": ("sqrt √", "cbrt ∛"),
    }.items()
    for spellings in groups
    for spelling in spellings.split()
    if not (spelling.isascii() and spelling.isalpha())
}
_KEYWORDS = {"and": "AND", "or": "OR", "not": "NOT", "otherwise": "ELSE", "true": "ELSE"}
_WORDS = sorted([*FUNCTIONS, *CONSTANTS, *GREEK], key=lambda word: (-len(word), word))
_WORD = re.compile("|".join(w if w in GREEK else f"(?ai:{w})" for w in _WORDS))
_GREEK_LETTERS = {letter: name for name, letter in GREEK.items()}
_SHORT_WORDS = frozenset({"no", "is", "if", "in", "of", "ok", "to", "at", "na", "on", "it"})

_DIGITS = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_PLAIN_NUMBER = re.compile(_DIGITS)
_NUMBER = re.compile(_DIGITS + r"(?:[eE][-+]?[0-9]+(?![0-9]|\.[0-9]))?")
_DOUBTFUL_NUMBER = re.compile(_DIGITS + r"e[-+][0-9]+(?:[^\W\d]|[(^])")
_LETTERS = re.compile(r"[^\W\d_]+")
_INDEX = re.compile(r"_?([0-9]+)")
_LOG_BASE = re.compile(r"_([0-9]+)|(2|10)(?=\s*\()")
_BRACKET_NEXT = re.compile(r"\s*\(")
_ENDS_OPERAND = frozenset({"NUMBER", "NAME", "CONSTANT", "CLOSE", "BAR_CLOSE"})

_CURES = {
    "[": "Use round brackets.",
    "]": "Use round brackets.",
    "{": "Use round brackets.",
    "}": "Use round brackets.",
    "\\": "Write the formula as plain text, such as sqrt(x)/2, not in LaTeX.",
    "²": "Write a power with ^, as in x^2.",
    "³": "Write a power with ^, as in x^3.",
    "%": "Write a remainder as mod(a, b).",
    "&": 'Join conditions with "and".',
}


def tokenize(text: str, names: tuple[str, ...]) -> list[Token]:
    return _Scanner(text, names).scan()


class _Scanner:
    def __init__(self, text: str, names: tuple[str, ...]) -> None:
        self.text = text
        self.names = sorted(names, key=len, reverse=True)
        self.spelling = {"".join(split_index(name)): name for name in names}
        self.tokens: list[Token] = []
        self.opened: list[Token] = []

    def scan(self) -> list[Token]:
        text, at = self.text, 0
        # Where e is a parameter, 2e+1 is no longer twenty.
        number = _PLAIN_NUMBER if "e" in self.spelling else _NUMBER
        while at < len(text):
            if text[at].isspace():
                at += 1
            elif found := number.match(text, at):
                if "e" in found[0] and _DOUBTFUL_NUMBER.match(text, at):
                    reason = (
                        f"{found[0]} can be read in two ways here. Put * after it, or before e."
                    )
                    raise FormulaError(reason, text, at, "operator")
                self.tokens.append(Token("NUMBER", found[0], at))
                at = found.end()
            elif text[at] == "|":
                self._bar(at)
                at += 1
            elif sign := next((s for s in (text[at : at + 2], text[at]) if s in _SIGNS), None):
                self._push(Token(*_SIGNS[sign], at))
                at += len(sign)
            elif text[at].isalpha():
                at = self._letters(at)
            else:
                raise self._stray(at)
        if self.opened:
            raise self._unclosed()
        return self.tokens

    def _unclosed(self) -> FormulaError:
        last = self.opened[-1]
        return FormulaError(
            f'this "{last.value}" is never closed.', self.text, last.start, "brackets"
        )

    def _stray(self, at: int) -> FormulaError:
        character = self.text[at]
        shown = f'"{character}"' if character.isprintable() else f"U+{ord(character):04X}"
        cure = _CURES.get(character, "Remove it.")
        return FormulaError(f"{shown} cannot stand in a formula. {cure}", self.text, at, "symbol")

    def _push(self, token: Token) -> None:
        if token.kind in ("OPEN", "BAR_OPEN"):
            self.opened.append(token)
            if len(self.opened) > NESTING.most:
                error = NESTING.error("Use fewer brackets.")
                raise FormulaLimitError.at(error, self.text, token.start)
        elif token.kind in ("CLOSE", "BAR_CLOSE"):
            if not self.opened:
                raise FormulaError('this ")" closes nothing.', self.text, token.start, "brackets")
            if token.kind == "CLOSE" and self.opened[-1].kind != "OPEN":
                raise self._unclosed()
            self.opened.pop()
        self.tokens.append(token)

    def _bar(self, at: int) -> None:
        after_operand = bool(self.tokens) and self.tokens[-1].kind in _ENDS_OPERAND
        if after_operand and self.opened and self.opened[-1].kind == "BAR_OPEN":
            self._push(Token("BAR_CLOSE", "|", at))
            return
        # |2|x|-1| is either abs(2)*x*abs(-1) or abs(2*abs(x) - 1).
        signed = self.text[at + 1 :].lstrip()[:1] in ("+", "-", "−")
        if after_operand and signed and any(t.kind == "BAR_CLOSE" for t in self.tokens):
            reason = "these bars can be paired in two ways. Write abs(...)."
            raise FormulaError(reason, self.text, at, "brackets")
        self._push(Token("BAR_OPEN", "|", at))

    def _letters(self, start: int) -> int:
        """Cut up a run of letters, and return where it ends."""
        run = _LETTERS.match(self.text, start)
        assert run is not None
        word = run[0]
        if word.lower() in _KEYWORDS and word not in self.spelling:
            self.tokens.append(Token(_KEYWORDS[word.lower()], word, start))
            return run.end()
        pieces, at = [], start
        while at < run.end() and self.text[at].isalpha() and self.text[at] != "π":
            token, at = self._piece(at)
            pieces.append(token)
        if len(pieces) > 1 and not self._is_product(pieces, at):
            raise self._unknown(word, start)
        self.tokens.extend(pieces)
        return at

    def _piece(self, at: int) -> tuple[Token, int]:
        text = self.text
        known = next((name for name in self.names if self._stands_at(name, at)), "")
        found = _WORD.match(text, at)
        if found and len(found[0]) > len(known):
            word, end = found[0], found.end()
            if word.lower() in CONSTANTS:
                return Token("CONSTANT", CONSTANTS[word.lower()], at), end
            if word not in GREEK:
                function = FUNCTIONS[word.lower()]
                if word.lower() == "log" and (base := _LOG_BASE.match(text, end)):
                    function, end = f"log_{base[1] or base[2]}", base.end()
                return Token(
                    "CALL" if _BRACKET_NEXT.match(text, end) else "HEAD", function, at
                ), end
            stem = word
        else:
            stem = known or text[at]
        end = at + len(stem)
        if not known and not stem.isascii():
            if stem not in _GREEK_LETTERS:
                reason = f'"{stem}" is not a Latin letter. Retype it with the English keyboard.'
                raise FormulaError(reason, text, at, "word")
            stem = _GREEK_LETTERS[stem]
        if index := _INDEX.match(text, end):
            stem, end = stem + index[1], index.end()
        if stem == "e" and stem not in self.spelling:
            return Token("CONSTANT", "e", at), end
        return Token("NAME", self.spelling.get(stem, stem), at), end

    def _stands_at(self, name: str, at: int) -> bool:
        """Whether the name is here, and is not just the x1 of x12."""
        end = at + len(name)
        cut = name[-1:].isdigit() and self.text[end : end + 1].isdigit()
        return bool(name) and self.text.startswith(name, at) and not cut

    def _is_product(self, pieces: list[Token], end: int) -> bool:
        """Whether letters written together are factors, as in axy or xsinx, and not a word."""
        bracket = _BRACKET_NEXT.match(self.text, end) is not None
        heads = [i for i, piece in enumerate(pieces) if piece.kind in ("HEAD", "CALL")]
        letters = [split_index(piece.value)[0] for piece in pieces]
        strange = [
            (i, letter)
            for i, (piece, letter) in enumerate(zip(pieces, letters, strict=True))
            if piece.kind == "NAME" and len(letter) == 1 and letter not in "xyz"
            if piece.value not in self.spelling
        ]
        if heads:
            after = [piece.value for piece in pieces[heads[-1] + 1 :]]
            if "e" in after or (after and bracket and after[-1] not in ("x", "y", "z")):
                return False
            return all(letter in ("abk" if i < heads[0] else "t") for i, letter in strange)
        if not strange:
            return True
        if bracket and any(letter not in "abckpq" for _, letter in strange):
            return False
        if len(pieces) == 2:
            return "".join(letters).lower() not in _SHORT_WORDS
        return len(pieces) <= 4 and letters == sorted(set(letters))

    def _unknown(self, word: str, at: int) -> FormulaError:
        known = [*self.names, *FUNCTIONS, *CONSTANTS, *GREEK]
        guesses = [*_swaps(word.lower()), word.replace("I", "l")]
        near = [g for g in guesses if g in known] or get_close_matches(word.lower(), known, n=1)
        cure = f'Did you mean "{near[0]}"?' if near else "For a product, put * between the letters."
        return FormulaError(
            f'"{word[:30]}" is not a known function or name. {cure}', self.text, at, "word"
        )


def _swaps(word: str) -> Iterator[str]:
    for i in range(min(len(word), 12) - 1):
        yield word[:i] + word[i + 1] + word[i] + word[i + 2 :]
