"""Finding the student whom an id, an address, a name or a file's path points to."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass

from extremum.files.tables import latin
from extremum.generator.record import ClassRecord, Sheet
from extremum.grader.submissions.pieces import Who

_SHORT_ID = 2  # digits; so short a number in a path is as likely a problem's or a lab's


@dataclass(frozen=True)
class Match:
    """The student, or else why there is none and who it might have been."""

    sheet: Sheet | None
    remark: str = ""
    suspects: tuple[str, ...] = ()


def title(sheet: Sheet) -> str:
    return f"{sheet.name} ({sheet.id})" if sheet.name else f'"{sheet.id}"'


def _folded(text: str) -> str:
    return latin(unicodedata.normalize("NFC", text).upper()).casefold().replace("ё", "e").strip()


def _words(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W\d_]+", re.sub("['’ʼ‘`´]", "", _folded(name[:300]))))


def _agree(typed: tuple[str, ...], known: tuple[str, ...]) -> bool:
    """Whether one name is the other with a word left out, or cut to its initial."""
    shorter, longer = sorted((typed, known), key=len)
    rest = list(longer)
    for word in sorted(shorter, key=len, reverse=True):
        fitting = [w for w in rest if w == word] or [
            w for w in rest if w[0] == word or w == word[0]
        ]
        if not fitting:
            return False
        rest.remove(fitting[0])
    return len(shorter) > 1


class People:
    def __init__(self, record: ClassRecord) -> None:
        self.sheets = {sheet.id: sheet for sheet in record.students}
        self._names = {sheet.id: _words(sheet.name) for sheet in record.students}
        self._index: dict[tuple[str, object], set[str]] = defaultdict(set)
        for sheet in record.students:
            name = self._names[sheet.id]
            entries: list[tuple[str, object]] = [
                ("id", _folded(sheet.id)),
                ("unpadded", _folded(sheet.id).lstrip("0")),
                ("account", _folded(sheet.email)),
                ("account", _folded(sheet.username)),
                ("name", tuple(sorted(name))),
                ("unnamed", "" if sheet.name else str(sheet.number)),
                *(("word", word) for word in name if len(word) > 1),
            ]
            for entry in entries:
                if entry[1]:
                    self._index[entry].add(sheet.id)

    def find(self, who: Who) -> Match:
        """Every clue that points at anyone must point at the same student."""
        by_id = self._by_id(who.id)
        unnamed = by_id or self._look_up("unnamed", who.variant)
        if len(unnamed) == 1 and not (sheet := self.sheets[min(unnamed)]).name:
            # Whoever wrote on a spare or anonymous sheet is marked against that sheet.
            signed = f"Handed in by {who.name[:80]}." if who.name else ""
            return Match(sheet, f"{self._lost_zeros(who.id, sheet)} {signed}".strip())
        clues = {
            "id": by_id or self._look_up("account", _folded(who.id)) or self.named(who.id),
            "e-mail": self._look_up("account", _folded(who.email)),
            "username": self._look_up("account", _folded(who.username)),
            "name": self.named(who.name),
        }
        pointing = [ids for ids in clues.values() if ids]
        if not pointing:
            return Match(None, f'nobody in the class is "{who}". Correct the id or the name.')
        common = set.intersection(*pointing)
        if not common:
            suspects = tuple(sorted(set.union(*pointing)))
            told = ", ".join(f"the {c} is that of {self._titles(i)}" for c, i in clues.items() if i)
            return Match(None, f"{told}. Correct the one that is wrong.", suspects)
        common = self._narrowed(common, who)
        if len(common) > 1:
            reason = f'"{who}" may be {self._titles(common)}. Give the full id.'
            return Match(None, reason, tuple(sorted(common)))
        sheet = self.sheets[min(common)]
        return Match(sheet, self._remark(who, sheet, clues))

    def named(self, name: str) -> set[str]:
        words = _words(name)
        if exact := self._look_up("name", tuple(sorted(words))):
            return exact
        return {id_ for id_ in self._sharing(words) if _agree(words, self._names[id_])}

    def in_path(self, parts: tuple[str, ...]) -> Match:
        """The student whose id, address or name stands in a file's name or its folders."""
        text = " / ".join(parts)
        words = _words(re.sub(r"(?<=[a-zа-яії])(?=[A-ZА-ЯІЇЄ])", " ", text)) + _words(text)
        shared = {id_: len(set(words) & set(self._names[id_])) for id_ in self._sharing(words)}
        most = max([2, *shared.values()])
        by_name = {id_ for id_, count in shared.items() if count == most}
        by_id: set[str] = set()
        for token in {*parts, *re.split(r"[_ /]+", text), *re.findall(r"[^\W_]+", text)}:
            if len(token) > _SHORT_ID:
                by_id |= self._by_id(token) | self._look_up("account", _folded(token))
        for part in parts if not by_id and not by_name else ():
            by_id |= self._look_up("id", _folded(re.split(r"[-_. ]", part)[0]))
        found = by_id & by_name if by_id and by_name else by_id or by_name
        if len(found) == 1:
            return Match(self.sheets[min(found)], "Matched by the name of the file.")
        reason = 'it does not say whose it is. Add a "student" column, or put the id in its name.'
        return Match(None, reason, tuple(sorted(found or by_id | by_name)))

    def _look_up(self, kind: str, key: object) -> set[str]:
        return set(self._index.get((kind, key), ()))

    def _sharing(self, words: tuple[str, ...]) -> set[str]:
        return {id_ for word in words for id_ in self._index.get(("word", word), ())}

    def _by_id(self, typed: str) -> set[str]:
        key = re.sub(r"(?<=\d)[.,]0$", "", _folded(typed)).lstrip("'")
        padded = {id_ for id_ in self._look_up("unpadded", key.lstrip("0")) if len(id_) > len(key)}
        return self._look_up("id", _folded(typed)) | self._look_up("id", key) | padded

    def _narrowed(self, ids: set[str], who: Who) -> set[str]:
        """Among namesakes the group decides, and among 417 and 0417 the id as it was typed."""
        group = _folded(who.group)
        in_group = {id_ for id_ in ids if group and _folded(self.sheets[id_].group) == group}
        return ids & {who.id} or in_group or ids

    def _titles(self, ids: set[str]) -> str:
        return " or ".join(title(self.sheets[id_]) for id_ in sorted(ids)[:5])

    def _lost_zeros(self, typed: str, sheet: Sheet) -> str:
        if len(typed.partition(".")[0]) < len(
            sheet.id.partition(".")[0]
        ) and sheet.id in self._by_id(typed):
            return f'The id "{typed}" was taken for "{sheet.id}", which has leading zeros.'
        return ""

    def _remark(self, who: Who, sheet: Sheet, clues: dict[str, set[str]]) -> str:
        remarks = [self._lost_zeros(who.id, sheet)]
        if who.id and not clues["id"] and sheet.id_given:
            remarks.append(f'The id "{who.id[:80]}" is nobody\'s; the rest of the row was trusted.')
        by_name_alone = not any(ids for clue, ids in clues.items() if clue != "name")
        if who.name and not clues["name"]:
            remarks.append(f'The work is signed "{who.name[:80]}".')
        elif by_name_alone and sorted(_words(who.name)) != sorted(self._names[sheet.id]):
            remarks.append(f'Matched by the name "{who.name[:80]}".')
        return " ".join(filter(None, remarks))
