"""Answers in words, in English, Russian and Ukrainian."""

import re

from extremum.grader.answers.context import Context, Unreadable

_NOT = r"(?:not|no|non|isn't|не|нет|ні|нема\w*)"
_LACK = r"(?:no|нет|нема\w*|не (?:имеет|має|существу\w+|існу\w+)|отсутству\w+|відсутн\w+)"
_SOLUTION = r"(?:solutions?|решени\w+|розв'?язк\w+|розв'?язок|рішен\w+)"
_OPTIMUM = r"(?:optim\w+|оптим\w+|minimum|maximum|м[иі]н[иі]мум\w*|максимум\w*)"
_EXTREMUM = r"(?:extrem\w+|[эе]кстремум\w*)"
_POSITIVE = r"(?:positive\w*|pos\.?|положительн\w+|додатн\w+|позитивн\w+)"
_NEGATIVE = r"(?:negative\w*|neg\.?|отрицательн\w+|від'?ємн\w+|негативн\w+)"
_DEFINITE = r"(?:def\w*|определен\w*|визначен\w*|означен\w*)"
_SEMI = rf"(?:semi|полу|напів) ?{_DEFINITE}"

MINIMUM = r"min(?:imum|ima|imi[sz]er)?|м[иі]н(?:[иі]мум\w*)?"
MAXIMUM = r"max(?:imum|ima|imi[sz]er)?|макс(?:имум\w*)?"
NEITHER = (
    rf"{_NOT} (?:an? |является |є )?(?:точк\w+ )?{_EXTREMUM}|{_EXTREMUM} {_LACK}"
    r"|neither(?: (?:a )?m\w+ nor (?:a )?m\w+)?|none|saddle|inflection|inflexion"
    r"|седл\w+|сідл\w+|переги[бн]\w*|нет|нема\w*"
)

# The first pattern that fits a stretch of text takes it, so "неограничена" is not "ограничена".
_CHOICES = {
    "positive-semidefinite": rf"{_POSITIVE} {_SEMI}|{_NOT} ?{_NEGATIVE}(?: {_DEFINITE})|psd",
    "negative-semidefinite": rf"{_NEGATIVE} {_SEMI}|{_NOT} ?{_POSITIVE}(?: {_DEFINITE})|nsd",
    "positive-definite": rf"{_POSITIVE} ?{_DEFINITE}|pd",
    "negative-definite": rf"{_NEGATIVE} ?{_DEFINITE}|nd",
    "indefinite": rf"indefinite|(?:знако)?не ?{_DEFINITE}|знакопеременн\w+|знакозмінн\w+",
    "unbounded": r"unbounded|not bounded|не ?(?:ограничен|обмежен)\w*",
    "infeasible": (
        r"infeasible|not feasible|inconsistent|empty|no feasible \w+|∅|не ?совместн\w+"
        r"|не ?сумісн\w+|противоречив\w+|суперечлив\w+|пуст\w+|порожн\w+|недопустим\w+"
        rf"|{_LACK} допустим\w+ \w+|допустим\w+ \w+ {_LACK}"
    ),
    "no-optimum": rf"{_LACK} (?:finite |конечного )?{_OPTIMUM}(?: {_SOLUTION})?"
    rf"|{_OPTIMUM}(?: {_SOLUTION})? {_LACK}",
    "no-solution": rf"{_LACK} {_SOLUTION}|{_SOLUTION} {_LACK}|unsolvable|неразрешим\w+"
    r"|нерозв'?язн\w+",
    "optimal": rf"optim\w+|оптим\w+|solvable|solved|разрешим\w+|розв'?язна"
    rf"|(?:has an?|unique|есть|имеет|є|має|единственное|єдиний) {_SOLUTION}"
    rf"|{_SOLUTION} (?:exists?|есть|существует|найдено|є|існує|знайдено)",
    "none": NEITHER,
    "min": MINIMUM,
    "max": MAXIMUM,
}
# What can be said to be absent; "no idea" is not an empty set.
_ABSENT = (
    rf"(?:{_SOLUTION}|{_OPTIMUM}|{_EXTREMUM}|such|points?|intervals?|values?|critical|local"
    r"|stationary|minima|maxima|точ[ео]?к\w*|так\w+|их|їх|критич\w+|стац\w+|локальн\w+|функц\w+"
    r"|[иі]нтервал\w*|промежутк\w+|проміжк\w+|значен\w+)"
)
_EMPTY = re.compile(
    rf"∅|[{{(\[] ?[}})\]]|none|nowhere|never|dne|n/a|empty(?: set)?|нигде|ніде|ні"
    r"|пуст\w+(?: множество)?|порожн\w+(?: множина)?"
    r"|(?:does not|doesn't|do not) exist|not attained|не достига\w+|не досяга\w+"
    rf"|(?:there (?:is|are) )?(?:{_ABSENT} ){{0,3}}(?:none|{_LACK})(?: {_ABSENT}){{0,3}}"
)
_YES = r"yes|y|true|да|д|так|верно|истина|істина|правда|\+|1"
_NO = r"no|n|false|нет|н|ні|неверно|ложь|хибність|хибно|0"
# What each yes-no question is about, for answers such as "not convex".
_PROPERTIES = {
    "concave": r"concave|вогнут\w+|[ув]в?гнут\w+|увігнут\w+",
    "convex": r"convex|выпукл\w+|опукл\w+",
    "unimodal": r"unimodal|ун[иі]модальн\w+",
    "attained": r"attained|reached|достига\w+|досяга\w+",
    "unique": r"unique|единственн?\w*|єдин\w+",
    "decreased": r"decrease[sd]|уменьш\w+|убыва\w+|зменш\w+|спада\w+",
    "converged": r"converge[sd]|сходится|сошелся|збіга\w+|збігся",
}
_TWINS = str.maketrans("aeopcyxi", "аеорсухі")


def _prose(text: str) -> str:
    """In lower case, with no punctuation, and no Latin letters inside Cyrillic words."""
    words = re.sub(r"[-_,.;:!\s]+", " ", text.lower().replace("ё", "е")).split()
    return " ".join(w.translate(_TWINS) if re.search("[а-я]", w) else w for w in words)


def says_empty(text: str) -> bool:
    return len(text) < 60 and _EMPTY.fullmatch(_prose(text)) is not None


def says_no_value(text: str) -> bool:
    """Whether the text says, in place of a number or a point, that there is none."""
    if len(text) > 60 or not re.search(r"[^\W\d]{2}|∅", text):
        return False
    return says_empty(text) or bool(_mentioned(_prose(text), _NO_VALUE)[0])


_NO_VALUE = ("unbounded", "infeasible", "no-optimum", "no-solution")


def _mentioned(prose: str, choices: tuple[str, ...]) -> tuple[list[str], str]:
    """The choices that the words name, and the words that are left."""
    found = []
    for choice, pattern in _CHOICES.items():
        if choice in choices:
            prose, count = re.subn(rf"(?<!\w)(?:{pattern})(?!\w)", "#", prose)
            found += [choice] * bool(count)
    return found, prose


def read_choice(text: str, context: Context) -> str:
    prose, choices = _prose(text), context.choices
    if exact := [choice for choice in choices if _prose(choice) == prose]:
        return exact[0]
    if "unbounded" in choices and re.fullmatch(r"(?:\w+\*? ?[=→] ?)?[-+]?(?:∞|inf|oo)", text):
        return "unbounded"
    # "Not positive definite" is not the "nonpositive definite" that it resembles.
    if re.search(rf"\b(?:not|не) (?:{_POSITIVE}|{_NEGATIVE})", prose):
        raise Unreadable("choice", review=True)
    vague = ("no-optimum", "no-solution") if "infeasible" in choices else ()
    found, rest = _mentioned(prose, (*choices, *vague))
    named = [choice for choice in found if choice in choices]
    if not named and found == ["no-solution"]:
        return "unbounded" if context.style == "unbounded" else "infeasible"
    if not named and found:
        raise Unreadable("no-solution", review=True)
    denied = re.search(rf"\b{_NOT}\b|\?", rest) or (named == ["optimal"] and found != named)
    if len(named) != 1 or denied:
        raise Unreadable("choice", review=bool(named))
    return named[0]


def read_yes_no(text: str, context: Context) -> bool:
    prose = _prose(text)
    first, _, rest = prose.partition(" ")
    said = {answer for answer, words in ((True, _YES), (False, _NO)) if re.fullmatch(words, first)}
    if said and not rest and not text.startswith("-"):
        return said.pop()
    rest = rest if said and first.isalpha() else prose
    about = next((words for key, words in _PROPERTIES.items() if key in context.key), "is|является")
    filler = r"(?:(?:it|f|the|function|is|функци\w+|функці\w+|она|вона|strictly|строго) )*"
    found = re.fullmatch(rf"{filler}({_NOT} ?)?(?:является |є )?(?:{about})", rest)
    if not found or said - {not found[1]}:
        raise Unreadable("yes-no", review=bool(said))
    return not found[1]
