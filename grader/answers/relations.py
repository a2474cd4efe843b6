"""Reading conditions, equations of curves, and intervals."""

import re
from dataclasses import replace

from extremum.grader.answers.context import Context, Unreadable
from extremum.grader.answers.lists import Row, read_numbers
from extremum.grader.answers.points import with_each_sign
from extremum.grader.answers.scalars import check_names, grammar_text, read_number, refusal
from extremum.grader.answers.spelling import in_latin
from extremum.grader.answers.splitting import at_commas, is_group, masked, split, unwrapped
from extremum.grader.answers.values import value_of
from extremum.grader.answers.words import says_empty
from extremum.solvers.formulas import Formula, FormulaError, Relation, parse, parse_condition
from extremum.solvers.formulas import tree as t

_AND = r"(?i)(?<!\w)(?:and|и|і|й|та)(?!\w)|&+"
_OR = r"(?i)(?<!\w)(?:or|или|либо|або|чи)(?!\w)"
_RELATION = r"<=|>=|!=|<>|[<>=]"
_BETWEEN_RELATIONS = r"(?:(?<=[<>=]\d)|(?<=[<>=] \d)) +(?=[^\W\d]\d* ?[<>!=])"  # x > 0 y > 0
_EVERYWHERE = re.compile(
    r"(?i)(?:[\w(),; ]+ ?(?:∈|in|є) ?)?R(?:\^?[({]?\d[)}]?)?"
    r"|everywhere|always|всюду|везде|скрізь|всюди"
    r"|(?:all|any|the whole|whole|вс[еяі]|ус[яі]|люб\w+|будь-як\w+)(?: [^\W\d]+,?){0,3}"
    r"|no (?:conditions|restrictions)|нет ограничений|без ограничений|без обмежень"
)
_MEMBER = re.compile(r"^([^\W\d]\w*) ?(?:∈|є| in )\s*(.+)$")
_INDEX_RANGE = re.compile(r"[,;]? *\(?\b[ij] ?= ?1(?:[ ,;.…]|\d)*\)?")
_EVERY_VARIABLE = re.compile(r"x(?:_?[ij])?")
_INFINITY = parse("inf")
_ALWAYS = "0 < 1"


def read_conditions(text: str, context: Context) -> tuple[Relation, ...]:
    text = re.sub(r"^D(?:\(\w\)|_?\w)? ?[:=] ?", "", text)
    if text.startswith("{"):  # a system's brace, or {(x, y) | ...}
        text = text[1:-1] if is_group(text) else text[1:]
        text = re.sub(r"^ ?(?:\([\w,; ]+\)|\w+)(?: ?∈ ?R\S*?)? ?[|:]", "", text).strip()
    if _EVERYWHERE.fullmatch(text) or says_empty(text):
        return ()
    text = _INDEX_RANGE.sub("", unwrapped(text) if re.search(_RELATION, text) else text)
    if len(context.variables) == 1 and not re.search(f"{_RELATION}|∈|є| in ", text):
        text = f"{context.variables[0]} ∈ {text}"
    clauses = [_clause(line, context) for line in split(text, r"[;\n]") if line]
    return tuple(relation for clause in clauses for relation in _relations(clause, context))


def _clause(text: str, context: Context) -> str:
    """Conditions joined by commas and words, in the grammar's spelling."""
    text = unwrapped(text)
    options = split(text, _OR)
    joined_first = context.style == "joined" and len(_parts(text, context)) > 1
    if len(options) > 1 and not joined_first and not _MEMBER.match(text):
        return " or ".join(f"({_clause(option, context)})" for option in options)
    conditions: list[str] = []
    waiting: list[str] = []  # the x1 of "x1, x2 >= 0"
    for part in _parts(text, context):
        if not re.search(f"{_RELATION}|∈|є| in ", part):
            waiting.append(part)
        elif part != text and (is_group(part) or len(split(part, _OR)) > 1):
            conditions.append(_clause(part, context))
        elif not _EVERYWHERE.fullmatch(part):
            conditions += [
                _single(each, context) for each in _for_each_name(part, waiting, context)
            ]
            waiting = []
    if waiting:
        raise Unreadable("not-a-relation")
    return " and ".join(f"({condition})" for condition in conditions) or _ALWAYS


def _parts(text: str, context: Context) -> list[str]:
    lines = split(text, rf"{_AND}|[;\n]|{_BETWEEN_RELATIONS}")
    return [part for line in lines for part in at_commas(line, context) if part]


def _for_each_name(part: str, waiting: list[str], context: Context) -> list[str]:
    first = in_latin(split(part, _RELATION)[0], context.variables)
    rest = part[len(split(part, _RELATION)[0]) :]
    if waiting and first.isdigit():  # x1,2 >= 0
        stem = waiting[0].rstrip("0123456789")
        waiting = [stem + name if name.isdigit() else name for name in waiting]
        part = stem + part
    if not all(re.fullmatch(r"[^\W\d]\w*|\.\.\.", name) for name in waiting):
        raise Unreadable("not-a-relation")
    indexed = context.variables and all(re.fullmatch(r"x\d+", v) for v in context.variables)
    if indexed and (_EVERY_VARIABLE.fullmatch(first) or "..." in waiting):
        return [name + rest for name in context.variables]
    return [*(name + rest for name in waiting), part]


def _single(text: str, context: Context) -> str:
    if member := _MEMBER.match(text):
        text = " or ".join(_between(member[1], span, context) for span in _spans(member[2]))
    joint = " and " if "!=" in text or "<>" in text else " or "
    return joint.join(f"({grammar_text(each, context)})" for each in with_each_sign(text, context))


def _relations(text: str, context: Context) -> list[Relation]:
    if text == _ALWAYS:
        return []
    try:
        condition = parse_condition(text, context.variables)
    except FormulaError as error:
        raise refusal(error) from None
    if context.variables:
        check_names(condition.names, context)
    for chain in t.walk(condition.tree):
        # x <= 1,2y > 0 is two conditions that have run together.
        if isinstance(chain, t.Chain) and {"<", ">"} <= {op[0] for op in chain.ops}:
            raise Unreadable("bad-syntax")
    if all(part.op == "and" for part in t.walk(condition.tree) if isinstance(part, t.Logic)):
        return list(condition.relations)
    # Relations hold together, so "or" travels as one relation on an indicator.
    indicator = t.Piecewise(((t.ONE, condition.tree), (t.ZERO, None)))
    return [Relation(Formula(indicator), ">", Formula(t.ZERO))]


def _spans(text: str) -> list[str]:
    text = re.sub(r"\]([^][()]+[;,][^][()]+)\[", r"(\1)", text) if text[:1] == "]" else text
    return [span for span in split(text, rf"{_OR}|[∪Uu,;\n]|(?<=[)\]]) *(?=[(\[])") if span]


def _ends(span: str, context: Context) -> Row:
    ends = read_numbers(span, Context(size=2, style=context.style)) if is_group(span) else ()
    if len(ends) != 2:
        raise Unreadable("interval")
    return ends


def _between(name: str, span: str, context: Context) -> str:
    a, b = _ends(span, context)
    low = "" if a == -_INFINITY else f"{a.text} {'<=' if span[0] == '[' else '<'} "
    high = "" if b == _INFINITY else f" {'<=' if span[-1] == ']' else '<'} {b.text}"
    return f"{low}{name}{high}" if low or high else _ALWAYS


def read_curves(text: str, context: Context) -> tuple[Relation, ...]:
    if says_empty(text):
        return ()
    curves: list[Relation] = []
    for part in _parts(unwrapped(text), context):
        part = re.sub(r"^[CcСсzf]_?\d? ?= ?[^:=]+: ?|^\d\) ", "", part)  # C = 4: ...
        curves += _relations(_clause(part, context), context)
    return tuple(curves)


def read_intervals(text: str, context: Context) -> tuple[Row, ...]:
    """Whether an end is included makes no difference to where a function rises or falls."""
    if says_empty(text):
        return ()
    if _EVERYWHERE.fullmatch(text):
        return ((-_INFINITY, _INFINITY),)
    text = re.sub(r"(?<!\w)[^\W\d] ?(?:∈|є| in )|(?<!\w)(?:on|на|при|for) ", "", text).strip()
    text = "; ".join(split(text, _AND))
    while is_group(text) and all(map(_is_span, _spans(text[1:-1].strip()))) and text[1:-1].strip():
        text = text[1:-1].strip()
    if re.search("[<>]", masked(text)):
        parts = [part for option in split(text, f"{_OR}|∪") for part in _parts(option, context)]
        return tuple(_from_inequality(part, context) for part in parts)
    return tuple(_ends(span, context) for span in _spans(text))


def _is_span(text: str) -> bool:
    return is_group(text) and re.search("[,;]", text) is not None


def _from_inequality(text: str, context: Context) -> Row:
    parts = split(text, "[<>]=?")
    if ">" in text:
        parts.reverse()
    names = context.variables or ("x",)
    at = [i for i, part in enumerate(parts) if in_latin(part, names) in names]
    if ("<" in text) == (">" in text) or len(at) != 1 or at[0] > 1 or len(parts) - at[0] > 2:
        raise Unreadable("interval")
    ends = [
        read_number(part, replace(context, key="")) for i, part in enumerate(parts) if i != at[0]
    ]
    a, b = ends if len(ends) == 2 else (ends[0], _INFINITY) if at[0] else (-_INFINITY, ends[0])
    if value_of(a) > value_of(b):
        raise Unreadable("interval")
    return a, b
