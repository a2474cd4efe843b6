"""The names that the grammar knows."""

# The spelling that we print, then the others that we read.
_SPELLINGS = """
    sqrt; cbrt; root; abs; exp; ln log; lg; sin; cos; tan tg; cot ctg cotan cotg; sec; csc cosec;
    asin arcsin; acos arccos; atan arctan arctg; acot arccot arcctg arcctan;
    sinh sh; cosh ch; tanh th tgh; coth cth ctgh; sech sch; csch cosech;
    asinh arsinh arcsinh arsh arcsh; acosh arcosh arccosh arch arcch;
    atanh artanh arctanh arth; acoth arcoth arccoth arcth;
    sign sgn; floor; ceil ceiling; round; min; max; gcd; lcm; mod; denominator; expand; piecewise
"""
FUNCTIONS = {
    spelling: group.split()[0] for group in _SPELLINGS.split(";") for spelling in group.split()
}

# The least and the most arguments of the functions that do not take exactly one.
ARGUMENTS: dict[str, tuple[int, int | None]] = {
    "root": (2, 2),
    "round": (1, 2),
    "mod": (2, 2),
    "min": (2, None),
    "max": (2, None),
    "gcd": (2, None),
    "lcm": (2, None),
    "piecewise": (1, None),
}

TRIGONOMETRIC = frozenset({"sin", "cos", "tan", "cot", "sec", "csc"})
INVERSE_TRIGONOMETRIC = frozenset({"asin", "acos", "atan", "acot"})

CONSTANTS = {"pi": "pi", "inf": "inf", "infinity": "inf", "oo": "inf"}

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ",
    "eta": "η", "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ",
    "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω",
    "Delta": "Δ",
}  # fmt: skip
