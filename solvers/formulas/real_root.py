"""The real odd root, which SymPy lacks: its own cube root of -8 is complex."""

from typing import Any

import sympy


class RealRoot(sympy.Function):
    """RealRoot(base, n) for an odd n. It stays unevaluated only while the sign is unknown."""

    nargs = 2

    @classmethod
    def eval(cls, base: Any, index: Any) -> Any:
        if index == 1:
            return base
        if base.is_extended_nonnegative:
            return base ** (1 / index)
        if base.is_extended_nonpositive:
            return -((-base) ** (1 / index))
        if base.is_Pow and (base.exp / index).is_integer and base.base.is_extended_real:
            return base.base ** (base.exp / index)
        if base.could_extract_minus_sign():
            return -cls(-base, index)
        return None

    def fdiff(self, argindex: int = 1) -> Any:
        if argindex != 1:
            raise sympy.core.function.ArgumentIndexError(self, argindex)
        index = self.args[1]
        return 1 / (index * self ** (index - 1))

    def _eval_power(self, exponent: Any) -> Any:
        base, index = self.args
        return base ** (exponent / index) if (exponent / index).is_Integer else None

    def _eval_evalf(self, precision: int) -> Any:
        base, index = self.args
        value = base._eval_evalf(precision)
        if value is None or not value.is_Number:
            return None
        return (sympy.sign(value) * abs(value) ** (1 / index))._eval_evalf(precision)

    def _eval_is_extended_real(self) -> Any:
        return self.args[0].is_extended_real

    def _eval_is_finite(self) -> Any:
        return self.args[0].is_finite

    def _eval_is_zero(self) -> Any:
        return self.args[0].is_zero

    def _eval_rewrite_as_Abs(self, base: Any, index: Any, **_: Any) -> Any:
        return sympy.sign(base) * sympy.Abs(base) ** (1 / index)

    def _eval_rewrite_as_tractable(self, base: Any, index: Any, **_: Any) -> Any:
        return self._eval_rewrite_as_Abs(base, index)
