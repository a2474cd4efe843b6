"""The check that mathematics passes before TeX sees it: only listed commands, all closed."""

import re
from collections.abc import Callable

from extremum.templates.latex import symbols
from extremum.templates.latex.tokens import TOKEN, latex_error

# Harmless commands of LaTeX, amsmath, amssymb, mathtools and xcolor that the parser does not know.
_ONLY_TEX = symbols.names(
    """over atop choose dbinom tbinom genfrac xrightarrow xleftarrow xRightarrow xLeftarrow
    xLeftrightarrow overleftarrow overleftrightarrow underrightarrow underleftarrow sideset
    acute grave dddot mathring mathop mathopen mathclose mathpunct mathinner mathclap mathllap
    mathrlap smash vphantom hphantom scriptscriptstyle rm bf it cal pmb mod pod hom Pr
    cline multicolumn hdotsfor color textcolor fbox textsf texttt textsc emph kern mkern mspace
    negthinspace medspace thickspace hfill coloneqq eqqcolon dotsm dotsi imath jmath wp mho
    complement measuredangle diamond Diamond lozenge bigstar blacktriangle triangledown
    bigtriangleup bigtriangledown triangleleft triangleright ddagger amalg uplus sqcup sqcap
    oslash boxplus boxtimes smallsetminus intercal coprod bigoplus bigotimes bigvee bigwedge
    bigsqcup idotsint asymp approxeq lesssim gtrsim leqq geqq lneq gneq nleqslant ngeqslant lll ggg
    nsim ncong nmid nparallel nsubseteq nsupseteq supsetneq sqsubseteq sqsupseteq preccurlyeq
    succcurlyeq nprec nsucc vdash dashv models hookrightarrow hookleftarrow rightrightarrows
    rightleftharpoons rightharpoonup rightsquigarrow leadsto nrightarrow nRightarrow
    nLeftrightarrow updownarrow Uparrow Downarrow Updownarrow upuparrows downdownarrows"""
)
_STRUCTURE = symbols.names(
    """left right middle sqrt binom operatorname overset underset stackrel substack begin end
    hspace bmod pmod not limits nolimits hline \\"""
)
_COMMANDS = frozenset(
    f"\\{name}"
    for names in (
        *(symbols.SYMBOLS, symbols.OPERATORS, symbols.LIMIT_OPERATORS, symbols.SPACES),
        *(symbols.DECORATIONS, symbols.FONTS, symbols.SIZES, symbols.FRACTIONS, symbols.TEXTS),
        *(symbols.BIG, symbols.CLASSES, symbols.IGNORED, symbols.TEXT_CHARACTERS),
        *(_ONLY_TEX, _STRUCTURE),
    )
    for name in names
)
_ENVIRONMENTS = symbols.ENVIRONMENTS | symbols.names("dcases rcases alignedat subarray")
_TAKES_TEXT = {f"\\{n}" for n in (*symbols.TEXTS, "fbox", "textsf", "texttt", "textsc", "emph")}
_SPELLED_OUT = {f"\\{name}": rf"\operatorname{{{name}}}" for name in symbols.EXTRA_OPERATORS} | {
    "\\argmin": r"\operatorname*{arg\,min}",
    "\\argmax": r"\operatorname*{arg\,max}",
}
_ENVIRONMENT = re.compile(r"\s*\{([A-Za-z]+)\}")
_NOT_A_LENGTH = re.compile(r"\s*(?:\*|\[(?!\s*-?[\d.]+\s*(?:em|ex|pt|mm|cm)\s*\]))")
# A run of characters that are all harmless in mathematics, or any one token.
_STRETCH = re.compile(r"[A-Za-z0-9+\-=<>()\[\]|/.,;:!?*'@ ]+|" + TOKEN.pattern, re.DOTALL)
_SPACE = re.compile(r"\s+")
_MATH, _TEXT, _DOLLAR = "{", "\\text{", "$"


def harmless(latex: str, escape: Callable[[str], str]) -> str:
    """The formula as every TeX engine can set it. `escape` makes ordinary text safe."""
    written: list[str] = []
    # What is open, innermost last: braces, dollars inside text, and environments by name.
    opened = [""]
    words, wants_text = "", False
    for found in _STRETCH.finditer(latex):
        token = _SPACE.sub(" ", found[0])
        if opened[-1] == _TEXT and token[0] not in "\\{}$~":
            words += token
            continue
        if words:
            written.append(escape(words))
            words = ""
        if token[0] == "\\":
            written.append(_command(token, latex, found.end(), opened))
        elif token == "{":
            opened.append(_TEXT if wants_text or opened[-1] == _TEXT else _MATH)
            written.append(token)
        elif token in "}$":
            _close(token, latex, opened)
            written.append(token)
        else:
            written.append(_characters(token, latex, escape))
        wants_text = token in _TAKES_TEXT or (wants_text and token == " ")
    if len(opened) > 1:
        what = opened[-1] if opened[-1] in (_MATH, _TEXT, _DOLLAR) else f"\\begin{{{opened[-1]}}}"
        raise latex_error(latex, f"{what} is not closed. Close it")
    # TeX reads ^^ as the code of another character, even before it sees a command.
    if "^^" in (text := "".join(written)):
        raise latex_error(latex, "^^ is not allowed. Write one ^, and group powers with braces")
    return text


def _command(token: str, latex: str, end: int, opened: list[str]) -> str:
    if token not in _COMMANDS:
        cure = "Use the commands of ordinary mathematics only"
        raise latex_error(latex, f"the command {token} is unknown or not allowed. {cure}")
    if token in ("\\begin", "\\end"):
        name = _ENVIRONMENT.match(latex, end)
        if not name or name[1] not in _ENVIRONMENTS:
            cure = f"Use one of: {', '.join(sorted(_ENVIRONMENTS))}"
            what = token + (f"{{{name[1]}}}" if name else "")
            raise latex_error(latex, f"{what} is not allowed in mathematics. {cure}")
        if token == "\\begin":
            opened.append(name[1])
        elif opened[-1] != name[1]:
            raise latex_error(latex, f"\\end{{{name[1]}}} has no \\begin before it. Add one")
        else:
            opened.pop()
    if token == "\\\\" and _NOT_A_LENGTH.match(latex, end):
        return "\\\\{}"
    return _SPELLED_OUT.get(token, token)


def _close(token: str, latex: str, opened: list[str]) -> None:
    if token == "$" and opened[-1] == _TEXT:
        opened.append(_DOLLAR)
    elif opened[-1] in ((_DOLLAR,) if token == "$" else (_MATH, _TEXT)):
        opened.pop()
    else:
        raise latex_error(latex, f"a {token} closes nothing. Remove it, or write \\{token}")


def _characters(token: str, latex: str, escape: Callable[[str], str]) -> str:
    if token in "%#":
        raise latex_error(
            latex, f"the character {token!r} cannot stand in mathematics. Write \\{token}"
        )
    if token.isascii() and token.isprintable() and token not in '"`':
        return token
    symbol = symbols.CHARACTERS.get(token)
    if symbol and symbol.char in symbols.COMMAND_OF:
        return f"\\{symbols.COMMAND_OF[symbol.char]} "
    return "-" if symbol and symbol.char == "−" else rf"\text{{{escape(token)}}}"
