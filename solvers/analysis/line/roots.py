"""The roots of a function on an interval where it is smooth: by algebra where algebra works."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from extremum.solvers.analysis.line.forms import root_named
from extremum.solvers.analysis.line.isolation import isolated_roots
from extremum.solvers.analysis.line.polynomial import Coefficients, dense, polynomial_roots
from extremum.solvers.analysis.line.reals import Real, between, numeric, ordered, sign
from extremum.solvers.errors import LimitError
from extremum.solvers.formulas import Formula, parse, polynomials, tidy
from extremum.solvers.formulas import tree as t
from extremum.solvers.formulas.evaluate import rational_value

_INDEX = {"sqrt": 2, "cbrt": 3}
# What is zero wherever a + b*r + c*r^2 is, for the square or cube root r of u.
_NORMS = {2: "a^2 - b^2*u", 3: "a^3 + b^3*u + c^3*u^2 - 3*a*b*c*u"}
_NEVER_ZERO = ("exp", "cosh", "sech", "csch", "coth", "sec", "csc", "acot")
_SHARES = (Fraction(3719, 10007), Fraction(6133, 10007), Fraction(8893, 10007))


def sign_at(g: Formula, x: Fraction) -> int:
    return sign(
        g.function(g.names[:1] or ("x",), "fraction")(x) if g.is_rational else numeric(g, x)
    )


def vanishes(g: Formula, lo: Real, hi: Real) -> bool:
    """Whether g is zero throughout. A smooth formula that is not has only isolated roots."""
    return not any(sign_at(g, between(lo, hi, share)) for share in _SHARES)


def smooth_roots(g: Formula, lo: Real, hi: Real) -> list[Real]:
    """The roots strictly between the ends; none for a g that is zero throughout."""
    if not g.names or vanishes(g, lo, hi):
        return []
    found = [root for factor in factors(g) for root in _factor_roots(factor, lo, hi)]
    return ordered([root for root in found if lo.compare(root) < 0 < hi.compare(root)])


def _factor_roots(g: Formula, lo: Real, hi: Real) -> list[Real]:
    if (p := coefficients(g.tree)) is not None:
        return polynomial_roots(p)
    norm = _without_a_radical(g)
    if norm is not None and not vanishes(norm, lo, hi):
        return [root for root in smooth_roots(norm, lo, hi) if not numeric(g, root.value)]
    return [root_named(g, root) for root in isolated_roots(g, lo, hi)]


def coefficients(node: t.Node) -> Coefficients | None:
    table = polynomials.coefficients(node, [t.Name(name) for name in t.names_in(node)])
    return None if table is None else dense({sum(powers): c for powers, c in table.items()})


def ratio(node: t.Node) -> tuple[t.Node, t.Node]:
    """The node over one denominator, with fractional powers as square and cube roots."""
    match node:
        case t.Negative(operand) | t.Call("expand", (operand,)):
            top, bottom = ratio(operand)
            return t.negated(top) if isinstance(node, t.Negative) else top, bottom
        case t.Product(parts):
            tops, bottoms = zip(*map(ratio, parts), strict=True)
            return tidy.multiply(*tops), tidy.multiply(*bottoms)
        case t.Quotient(above, below):
            (a, b), (c, d) = ratio(above), ratio(below)
            return tidy.multiply(a, d), tidy.multiply(b, c)
        case t.Sum(terms):
            pairs = [ratio(term) for term in terms]
            distinct = list(dict.fromkeys(bottom for _, bottom in pairs))
            scaled = (tidy.multiply(a, *(d for d in distinct if d != b)) for a, b in pairs)
            return tidy.add(*scaled), tidy.multiply(*distinct)
        case t.Power(base, exponent) if count := rational_value(exponent):
            if count.denominator in _NORMS:
                base = t.Call("sqrt" if count.denominator == 2 else "cbrt", (base,))
            elif count.denominator > 1:
                base = t.Power(base, t.Number(Fraction(1, count.denominator)))
            size = tidy.number(abs(count.numerator))
            a, b = ratio(base) if count.denominator == 1 else (base, t.ONE)
            a, b = tidy.power(a, size), tidy.power(b, size)
            return (a, b) if count > 0 else (b, a)
    return node, t.ONE


@lru_cache(maxsize=256)
def factors(g: Formula) -> tuple[Formula, ...]:
    """Formulas whose roots together are those of g, wherever g is smooth."""
    return tuple(map(Formula, dict.fromkeys(_factors(ratio(g.tree)[0]))))


def _factors(node: t.Node) -> Iterator[t.Node]:
    match node:
        case _ if not t.names_in(node):
            return
        case t.Negative(inner) | t.Power(inner, _) | t.Call("sqrt" | "cbrt" | "root", (inner, *_)):
            yield from _factors(ratio(inner)[0])
        case t.Call("atan" | "asin" | "sinh" | "tanh" | "asinh" | "atanh", (inner,)):
            yield from _factors(ratio(inner)[0])
        case t.Call("ln" | "lg", (inner,)):
            yield from _factors(ratio(tidy.subtract(inner, t.ONE))[0])
        case t.Call(function) if function in _NEVER_ZERO:
            return
        case t.Product(parts):
            for part in parts:
                yield from _factors(part)
        case t.Sum():
            yield from _common_factors(node)
        case _:
            yield node


def _atoms(node: t.Node) -> list[t.Node]:
    """The parts in which the node is a polynomial with rational coefficients."""
    match node:
        case t.Sum(parts) | t.Product(parts):
            return list(dict.fromkeys(atom for part in parts for atom in _atoms(part)))
        case t.Negative(inner):
            return _atoms(inner)
        case t.Power(base, t.Number(count)) if count.denominator == 1 and count > 0:
            return _atoms(base)
    return [node] if rational_value(node) is None else []


def _table(node: t.Node, atoms: list[t.Node]) -> polynomials.Polynomial | None:
    try:
        return polynomials.coefficients(node, atoms)
    except LimitError:
        return None


def _common_factors(node: t.Sum) -> Iterator[t.Node]:
    atoms = _atoms(node)
    if not (table := _table(node, atoms)):
        yield node
        return
    least = [min(column) for column in zip(*table, strict=True)]
    for atom, count in zip(atoms, least, strict=True):
        if count:
            yield from _factors(atom)
    rest = {tuple(map(int.__sub__, powers, least)): c for powers, c in table.items()}
    if t.names_in(remainder := polynomials.from_coefficients(rest, atoms)):
        yield remainder


def _without_a_radical(g: Formula) -> Formula | None:
    """A formula with one radical fewer, whose roots include those of an algebraic g."""
    atoms = _atoms(g.tree)
    varying = [atom for atom in atoms if t.names_in(atom) and not isinstance(atom, t.Name)]
    radicals = [atom for atom in varying if isinstance(atom, t.Call) and atom.function in _INDEX]
    if not 0 < len(radicals) == len(varying) < 4 or not (table := _table(g.tree, atoms)):
        return None
    outermost = max(radicals, key=lambda radical: sum(1 for _ in t.walk(radical)))
    place, index, u = atoms.index(outermost), _INDEX[outermost.function], outermost.arguments[0]
    parts: dict[str, list[t.Node]] = {"a": [], "b": [], "c": [], "u": [u]}
    for powers, c in table.items():
        whole, left = divmod(powers[place], index)
        others = polynomials.from_coefficients(
            {(*powers[:place], 0, *powers[place + 1 :]): c}, atoms
        )
        parts["abc"[left]].append(tidy.multiply(others, tidy.power(u, tidy.number(whole))))
    return parse(_NORMS[index]).substitute({k: Formula(tidy.add(*v)) for k, v in parts.items()})
