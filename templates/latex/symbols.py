"""The LaTeX commands that the parser knows, without their backslashes."""

from extremum.templates.latex.tree import Role, Symbol


def names(listing: str) -> frozenset[str]:
    return frozenset(listing.split())


def _pairs(listing: str) -> dict[str, str]:
    words = listing.split()
    return dict(zip(words[::2], words[1::2], strict=True))


# Where several commands give one character, the first is the one that we write.
_BY_ROLE: dict[Role, str] = {
    "letter": """alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ
        vartheta ϑ iota ι kappa κ varkappa ϰ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ
        sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω ell ℓ""",
    "ordinary": """Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ
        Omega Ω infty ∞ partial ∂ nabla ∇ forall ∀ exists ∃ nexists ∄ varnothing ∅ emptyset ∅
        neg ¬ lnot ¬ prime ′ angle ∠ triangle △ square □ Box □ blacksquare ■ top ⊤ bot ⊥
        ldots … dots … dotsc … dotso … cdots ⋯ dotsb ⋯ vdots ⋮ ddots ⋱ vert | Vert ‖ | ‖ Re ℜ Im ℑ
        aleph ℵ hbar ℏ checkmark ✓ backslash \\ % % & & # # $ $ _ _""",
    "binary": """pm ± mp ∓ cdot ⋅ times × div ÷ ast ∗ star ⋆ circ ∘ bullet ∙ cup ∪ cap ∩
        setminus ∖ wedge ∧ land ∧ vee ∨ lor ∨ oplus ⊕ ominus ⊖ otimes ⊗ odot ⊙ dagger †""",
    "relation": """le ≤ leq ≤ ge ≥ geq ≥ leqslant ⩽ geqslant ⩾ ne ≠ neq ≠ approx ≈ equiv ≡
        sim ∼ simeq ≃ cong ≅ propto ∝ doteq ≐ triangleq ≜ ll ≪ gg ≫ prec ≺ succ ≻ preceq ⪯
        succeq ⪰ lessgtr ≶ gtrless ≷ nless ≮ ngtr ≯ nleq ≰ ngeq ≱ in ∈ notin ∉ ni ∋ subset ⊂
        supset ⊃ subseteq ⊆ supseteq ⊇ subsetneq ⊊ perp ⟂ parallel ∥ mid ∣ to → rightarrow →
        leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔
        longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ Longrightarrow ⟹ implies ⟹
        Longleftarrow ⟸ impliedby ⟸ Longleftrightarrow ⟺ iff ⟺ mapsto ↦ longmapsto ⟼
        uparrow ↑ downarrow ↓ nearrow ↗ searrow ↘ nwarrow ↖ swarrow ↙ therefore ∴ because ∵""",
    "open": "{ { lbrace { lbrack [ langle ⟨ lfloor ⌊ lceil ⌈ lvert | lVert ‖",
    "close": "} } rbrace } rbrack ] rangle ⟩ rfloor ⌋ rceil ⌉ rvert | rVert ‖",
    "punctuation": "colon :",
    "large": "sum ∑ prod ∏ int ∫ iint ∬ iiint ∭ oint ∮ bigcup ⋃ bigcap ⋂",
}
SYMBOLS = {
    name: Symbol(char, role)
    for role, listing in _BY_ROLE.items()
    for name, char in _pairs(listing).items()
}
COMMAND_OF = {s.char: name for name, s in reversed(SYMBOLS.items()) if not s.char.isascii()}

_TYPED: dict[Role, str] = {
    "ordinary": "/|.@°",
    "binary": "+",
    "relation": "=<>:",
    "open": "([",
    "close": ")]!?",
    "punctuation": ",;",
}
# What a character means when it is typed as it is.
CHARACTERS = {
    **{char: SYMBOLS[name] for char, name in COMMAND_OF.items()},
    **{char: Symbol(char, role) for role, chars in _TYPED.items() for char in chars},
    **dict.fromkeys("-−–", Symbol("−", "binary")),
    "*": SYMBOLS["ast"],
    "·": SYMBOLS["cdot"],
}
DELIMITERS = frozenset("()[]{}|‖⟨⟩⌊⌋⌈⌉/")

# Names that LaTeX lacks, though Russian and Ukrainian books use most of them.
EXTRA_OPERATORS = names(
    "tg ctg arctg arcctg cosec sh ch th cth arccot sgn sign grad rank diag tr extr const"
)
LIMIT_OPERATORS = {
    **{name: name for name in ("min", "max", "inf", "sup", "lim", "det", "gcd")},
    "liminf": "lim inf",
    "limsup": "lim sup",
    "argmin": "arg min",
    "argmax": "arg max",
}
OPERATORS = EXTRA_OPERATORS | names(
    """sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth exp ln lg log arg deg dim
    ker"""
)

SPACES = {
    ",": 1 / 6,
    "thinspace": 1 / 6,
    ":": 2 / 9,
    ">": 2 / 9,
    ";": 5 / 18,
    "!": -1 / 6,
    " ": 1 / 3,
    "enspace": 0.5,
    "quad": 1.0,
    "qquad": 2.0,
}
DECORATIONS = _pairs(
    """hat hat widehat hat tilde tilde widetilde tilde bar bar vec arrow overrightarrow arrow
    dot dot ddot ddot check check breve breve overline overline underline underline
    overbrace overbrace underbrace underbrace boxed boxed phantom phantom"""
)
FONTS = _pairs(
    """mathrm upright mathit italic mathbf bold boldsymbol bold-italic bm bold-italic
    mathbb blackboard mathcal calligraphic mathfrak fraktur mathsf sans mathtt mono"""
)
SIZES = _pairs("displaystyle display textstyle inline scriptstyle script")
FRACTIONS = {"frac": "", "dfrac": "display", "cfrac": "display", "tfrac": "inline"}
TEXTS = _pairs(
    "text plain textrm plain textnormal plain textup plain mbox plain textbf bold textit italic"
)
BIG = {
    f"{name}{side}": factor
    for name, factor in (("big", 1.2), ("Big", 1.8), ("bigg", 2.4), ("Bigg", 3.0))
    for side in ("", "l", "r", "m")
}
CLASSES: dict[str, Role] = {"mathbin": "binary", "mathrel": "relation", "mathord": "ordinary"}
NEGATED = dict(zip("=<>≤≥∈≡⊂⊆∃∼≈∥→⇒", "≠≮≯≰≱∉≢⊄⊈∄≁≉∦↛⇏", strict=True))
# Commands that only advise TeX on breaks and numbering.
IGNORED = frozenset({"allowbreak", "nobreak", "nonumber", "notag", "mathstrut", "strut"})
# Commands of text mode that stand for one character.
TEXT_CHARACTERS = {
    **{char: char for char in "{}%&#$_ "},
    **_pairs("textbackslash \\ textasciitilde ~ textasciicircum ^ ldots … dots … textdegree °"),
    ",": "\u202f",
    ";": " ",
    ":": " ",
    "quad": "  ",
    "qquad": "    ",
}
MATRICES = {
    "matrix": ("", ""),
    "smallmatrix": ("", ""),
    "pmatrix": ("(", ")"),
    "bmatrix": ("[", "]"),
    "Bmatrix": ("{", "}"),
    "vmatrix": ("|", "|"),
    "Vmatrix": ("‖", "‖"),
}
ENVIRONMENTS = frozenset({*MATRICES, "array", "cases", "aligned", "gathered"})
