"""Turns pydantic's findings into messages for an instructor."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from extremum.solvers.errors import ExtremumError, InputError, suggestion

Model = TypeVar("Model", bound=BaseModel)

_CURES = {
    "tuple_type": "write a list in square brackets, such as [1, 2]",
    "list_type": "write a list in square brackets, such as [1, 2]",
    "string_type": "write text in quotes",
    "int_from_float": "write a whole number",
    "float_parsing": "write a number",
    "bool_type": "write true or false, without quotes",
    "bool_parsing": "write true or false, without quotes",
    "dict_type": "write a table, such as {a = 1}",
    "model_type": "write a table, such as {a = 1}",
}


def keys_of(model: type[BaseModel]) -> list[str]:
    return [field.alias or name for name, field in model.model_fields.items()]


def check_keys(table: Iterable[str], valid: Iterable[str]) -> None:
    names = set(valid)
    for key in table:
        if key not in names:
            raise InputError(f'there is no key "{key}" here. {suggestion(key, names)}')


def validated(model: type[Model], table: Mapping[str, Any], context: Any = None) -> Model:
    check_keys(table, keys_of(model))
    try:
        return model.model_validate(table, context=context)
    except ValidationError as error:
        first, *others = error.errors()
        # Where a decimal will do, the cure must not ask for a whole number.
        same = (f for f in others if f["loc"][:1] == first["loc"][:1] and "float" in f["loc"][1:])
        raise _explained(next(same, first)) from None


def _explained(finding: Mapping[str, Any]) -> ExtremumError:
    place = finding["loc"][:1]
    if finding["type"] == "missing":
        return InputError(f'the key "{".".join(map(str, finding["loc"]))}" is missing. Add it')
    if finding["type"] == "value_error":
        return InputError(str(finding["ctx"]["error"]), *place)
    wanted = finding["msg"].replace("Input should be", "write").replace("'", '"')
    wanted = wanted.replace("write greater", "write a number greater")
    wanted = wanted.replace("write less", "write a number less").split(", unable to")[0]
    cure = _CURES.get(finding["type"], wanted)
    return InputError(f"{str(finding['input'])[:60]} does not fit here: {cure}", *place)
