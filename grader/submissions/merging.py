"""One student's pieces, joined into their work. What disagrees is left to the instructor."""

from dataclasses import dataclass

from extremum.grader.submissions.people import title
from extremum.grader.submissions.pieces import Reading, Response, same
from extremum.grader.work import Attempt, Unplaced, Work


@dataclass(frozen=True)
class Placed:
    """A piece whose author is known, as read."""

    source: str
    line: int | None
    reading: Reading
    response: Response | None = None

    @property
    def place(self) -> str:
        return self.source if self.line is None else f"{self.source}, line {self.line}"


def merged(pieces: list[Placed]) -> tuple[Work | None, list[Unplaced]]:
    """The work, or None if it is withheld, and the pieces that do not count."""
    sheet = pieces[0].reading.sheet
    kept, unplaced, notes = [], [], []
    answered = [(piece.response, piece) for piece in pieces if piece.response]
    last = {r.form: piece for r, piece in sorted(answered, key=lambda pair: pair[0].moments)}
    for piece in pieces:
        latest = last[piece.response.form] if piece.response else piece
        if not _supersedes(latest, piece):
            kept.append(piece)
            continue
        reason = f"an earlier response of {title(sheet)}; the latest ({latest.place}) counts."
        unplaced.append(Unplaced(piece.source, piece.line, reason))
        notes.append("There were several responses, and the latest was marked.")
    if clashes := _clashes(kept):
        for index, (other, what) in sorted(clashes.items()):
            reason = (
                f"{title(sheet)} has a different {what} in {other.place}. "
                "Remove the one that should not count."
            )
            unplaced.append(Unplaced(kept[index].source, kept[index].line, reason))
        return None, unplaced
    whole = Reading(sheet, notes=notes)
    for piece in kept:
        whole.notes += piece.reading.notes
        whole.traced |= piece.reading.traced
        for number, attempt in piece.reading.attempts.items():
            whole.steps(number, attempt.steps)
            for key, typed in attempt.answers.items():
                whole.answer(number, key, typed)
    for number in sorted(whole.traced):
        _answer_from_trace(number, whole)
    sources = tuple(dict.fromkeys(piece.place for piece in kept))
    attempts = dict(sorted(whole.attempts.items()))
    return Work(attempts, sources, tuple(dict.fromkeys(whole.notes))), unplaced


def _supersedes(piece: Placed, other: Placed) -> bool:
    """Whether the first response is the later one, however the dates are read."""
    new, old = piece.response, other.response
    if not (new and old and new.moments and old.moments):
        return False
    return all(a > b for a, b in zip(new.moments, old.moments, strict=True))


def _clashes(pieces: list[Placed]) -> dict[int, tuple[Placed, str]]:
    """For each piece that disagrees with another, that other and what they disagree about."""
    first: dict[str, tuple[int, object]] = {}
    clashes: dict[int, tuple[Placed, str]] = {}
    for index, piece in enumerate(pieces):
        for number, attempt in piece.reading.attempts.items():
            given = {f"answer {number}.{key}": typed for key, typed in attempt.answers.items()}
            if attempt.steps:
                given[f"table for problem {number}"] = attempt.steps
            for what, typed in given.items():
                earlier, value = first.setdefault(what, (index, typed))
                if earlier != index and not same(value, typed):
                    clashes.setdefault(earlier, (piece, what))
                    clashes.setdefault(index, (pieces[earlier], what))
    return clashes


def _answer_from_trace(number: int, whole: Reading) -> None:
    """A descent ends at its result, so a trace handed in by itself gives the answer too."""
    attempt = whole.attempts.get(number, Attempt())
    form = whole.sheet.problems[number - 1].form
    is_descent = form and any(column.key == "x" and column.size for column in form.columns)
    if is_descent and attempt.steps and not attempt.answers:
        for key in ("x", "f"):
            whole.answer(number, key, attempt.steps[-1].get(key))
        whole.answer(number, "iterations", len(attempt.steps) - 1)
        whole.notes.append(f"The answer to problem {number} is the last row of its trace.")
