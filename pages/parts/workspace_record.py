"""A workspace as JSON, with its tables and files as parts beside it. Undo's history is left out."""

import json
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from lexgp_core.library import Library, StoreError
from lexgp_core.library.checks import UNREADABLE
from lexgp_core.library.records import pack_table, unpack_table
from lexgp_core.library.unsaved import Kept, Part
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Reading, Scenario
from lexgp_core.tables.joining import join
from lexgp_core.tables.sample import matching_sample
from lexgp_core.tables.table import Table
from pages.parts.session import Draft, OtherFile, Saved, Workspace

FORMAT = 1
"""Work in any other is dropped: it is too short-lived to migrate."""

Parts = dict[Table | bytes, Part]


class Record:
    """`packed` are the parts of an earlier record, which this need not pack again."""

    def __init__(self, workspace: Workspace, packed: Parts) -> None:
        self.parts: Parts = {}
        self._packed = packed
        fields = {
            "format": FORMAT,
            "study": self._study(workspace.study),
            "opened": workspace.opened.to_dict(),
            "saved": workspace.saved and workspace.saved.entry.id,
            "language": workspace.language,
            "draft": workspace.draft and self._draft(workspace.draft),
        }
        self.state = zlib.compress(json.dumps(fields).encode(), 1)  # for its checksum

    def size(self) -> int:
        return len(self.state) + sum(len(part.content) for part in set(self.parts.values()))

    def _key(self, thing: Table | bytes | None) -> str | None:
        if thing is None:
            return None
        part = self.parts.get(thing) or self._packed.get(thing)
        self.parts[thing] = part or Part.of(
            thing if isinstance(thing, bytes) else pack_table(thing)
        )
        return self.parts[thing].key

    def _study(self, study: Study | None) -> dict[str, Any] | None:
        if study is None:
            return None
        return {"table": self._key(study.table), "scenario": study.scenario.to_dict()}

    def _file(self, file: Draft | OtherFile) -> dict[str, Any]:
        return {
            "content": self._key(file.content),
            "name": file.name,
            "reading": file.reading.model_dump(exclude_none=True),
            "offers": file.offers,
        }

    def _draft(self, draft: Draft) -> dict[str, Any]:
        others = [
            self._file(other)
            | {key: getattr(other, key) for key in _TERMS}
            | {"table": self._key(other.table), "onto": self._key(other.onto)}
            | {"joined": other.joined is not None}
            for other in draft.others
        ]
        return self._file(draft) | {
            "study": self._study(draft.study),
            "first": self._study(draft.first),
            "is_revised": draft.is_revised,
            "others": others,
        }


_TERMS = ("match_column", "unit_column", "names", "id")


def restored(kept: Kept, library: Library) -> Workspace | None:
    """None if it is damaged, or is another version's."""
    table = cache(lambda key: _table(kept.parts[key]))  # a draft may share the table in use
    try:
        fields = json.loads(zlib.decompress(kept.state))
        if fields["format"] != FORMAT:
            return None
        study, opened = _study(fields["study"], table), Scenario.from_dict(fields["opened"])
        workspace = Workspace(study.checked(), opened, language=fields["language"])
    except UNREADABLE:
        return None
    with suppress(*UNREADABLE):
        workspace.draft = fields["draft"] and _draft(fields["draft"], kept.parts, table)
    with suppress(StoreError):  # it has been deleted since, or is no longer shared
        if id := fields["saved"]:
            plan = library.plan(id)
            workspace.saved = Saved(
                Study(library.table(id), plan.scenario), library.entry(id), plan
            )
            if workspace.is_saved():
                workspace.saved = workspace.saved._replace(study=study)
    workspace.kept_at = kept.used_at
    return workspace


def _table(content: bytes) -> Table:
    """The pages know the sample by its identity."""
    table = unpack_table(content)
    sample = matching_sample(table)
    return sample if sample and sample.name == table.name else table


def _study(fields: dict[str, Any], table: Callable[[str], Table]) -> Study:
    return Study(table(fields["table"]), Scenario.from_dict(fields["scenario"]))


def _draft(fields: dict[str, Any], parts: dict[str, bytes], table: Callable[[str], Table]) -> Draft:
    def file(fields: dict[str, Any]) -> dict[str, Any]:
        return {
            "content": parts[fields["content"]],
            "name": fields["name"],
            "reading": Reading.of(**fields["reading"]),
            "offers": {option: tuple(choices) for option, choices in fields["offers"].items()},
        }

    studies: dict[str, Any] = {
        key: fields[key] and _study(fields[key], table) for key in ("study", "first")
    }
    draft = Draft(**file(fields), **studies, is_revised=fields["is_revised"])
    for each in fields["others"]:
        tables: dict[str, Any] = {key: each[key] and table(each[key]) for key in ("table", "onto")}
        other = OtherFile(**file(each), **tables, **{key: each[key] for key in _TERMS})
        if each["joined"] and other.table and other.onto:
            naming = draft.study.scenario.data.unit_column if draft.study else None
            terms = other.terms(other.onto)
            joined = join(other.onto, other.table, terms, naming if terms.match_column else None)
            other = replace(other, joined=joined)
        draft.others += (other,)
    return draft
