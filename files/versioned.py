"""Reads our own JSON files, each of which states its `format`."""

from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from extremum.files.output import recover
from extremum.solvers.errors import InputError

Model = TypeVar("Model", bound=BaseModel)


class NewerFormat(InputError):
    """The file is from a later release, and must not be overwritten unasked."""


class _Version(BaseModel):
    format: int


def read_versioned(path: Path, model: type[Model], newest: int, if_missing: str) -> Model:
    recover(path.parent)
    try:
        content = path.read_bytes().removeprefix(b"\xef\xbb\xbf")
    except OSError as error:
        raise InputError(f"cannot read it ({error.strerror}). {if_missing}", path) from None
    try:
        version = _Version.model_validate_json(content).format
        if version > newest:
            raise NewerFormat(
                f"it has format {version}, from a newer extremum; this one reads format {newest}. "
                "Upgrade extremum",
                path,
            )
        if version < 1:
            raise damaged(f"there is no format {version}", path)
        return model.model_validate_json(content)
    except ValidationError as error:
        finding = error.errors()[0]
        place = ".".join(map(str, finding["loc"]))
        raise damaged(f"{place}: {finding['msg']}" if place else finding["msg"], path) from None


def damaged(detail: str, path: Path) -> InputError:
    return InputError(f"the file is damaged ({detail}). Restore it from a backup", path)
