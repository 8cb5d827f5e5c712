"""Putting a student's cells into the instructor's notebook, whatever was done to their copy.

The notebook is a row of sections: the opening, one for each part, and the closing. A submitted
cell is recognised by its text or its id. One that is not belongs to the section of the cell above
it. Locked cells and points always come from the instructor.
"""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from relteach.grading.analysis import names_in, parsed
from relteach.grading.notebooks import CLOSING, OPENING, Cell
from relteach.grading.submission import Handed, NotGradable

_RELEASE = re.compile(r'Homework\(.{0,30}"assignment":"([^"]{1,100})","salt":"(\w+)"')
_HEADING = re.compile(r"#+ \d+\. `(\w+)` \(")
_CHECK = re.compile(r"""^homework\.check\(["'](\w+)["']\)""", re.MULTILINE)
_FIXED = re.compile(r"(given|homework)\b")
_INSTALL = re.compile(r"^([ \t]*)([%!] *(?:python3? -m |uv )?(?:pip3?|conda|mamba) .*)$", re.M)
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)


@dataclass
class Rebuilt:
    """The notebook to run. ``blank`` holds the ids of answer cells that were left untouched."""

    cells: list[Cell]
    blank: set[str]
    repairs: list[str] = field(default_factory=list)
    other_release: bool = False

    def code(self) -> list[Cell]:
        """The cells that are run. An untouched one would wipe an answer given in another."""
        code = (cell for cell in self.cells if cell.type == "code" and cell.id not in self.blank)
        return [cell for cell in code if cell.section != CLOSING or cell.role == "added"]

    def written(self, section: str) -> str:
        own = (c for c in self.cells if c.section == section and c.role in ("answer", "added"))
        return "\n\n".join(cell.source for cell in own if cell.type == "markdown")


def rebuild(handed: list[Handed], template: list[Cell]) -> Rebuilt:
    """Raises `NotGradable` if these are not cells of this assignment."""
    ours = {cell.id: cell for cell in template}
    name, salt = _RELEASE.findall(ours["given"].source)[0]
    releases = [found for cell in handed for found in _RELEASE.findall(cell.source[:2000])]
    if releases and name not in dict(releases):
        raise NotGradable(f"it is the assignment {releases[0][0]}, not {name}.")
    repairs: list[str] = []
    sections = _sort_into_sections(handed, ours, repairs)
    parts = {cell.section for cell in template} - {OPENING, CLOSING}
    own = [cell for cells in sections.values() for cell in cells]
    worked = (c for c in own if not (c.id and _same(c.source, ours[c.id].source)))
    defined = {name for cell in worked for name in _sets(cell)}
    if not releases and not parts & (defined | {cell.id for cell in own}):
        raise NotGradable(f"it holds none of the cells or answers of {name}.")

    cells: list[Cell] = []
    for section in dict.fromkeys(cell.section for cell in template):
        cells += _section(section, sections[section], ours, defined, repairs)
    cells = [_without_installs(cell, repairs) for cell in cells]
    blank = {c.id for c in cells if c.role == "answer" and _same(c.source, ours[c.id].source)}
    rebuilt = Rebuilt(cells, blank, other_release=bool(releases) and (name, salt) not in releases)
    _hoist_definitions(rebuilt, repairs)
    rebuilt.repairs = list(dict.fromkeys(repairs))
    return rebuilt


def _same(first: str, second: str) -> bool:
    return first == second or first.split() == second.split()


def _sets(cell: Cell | Handed) -> frozenset[str]:
    return names_in(cell.source).sets if cell.type == "code" else frozenset()


def _recognise(cell: Handed, ours: dict[str, Cell]) -> Cell | None:
    claimed = next((ours[claim] for claim in cell.claims if claim in ours), None)
    if claimed and (claimed.role == "answer" or _same(cell.source, claimed.source)):
        return claimed
    text = cell.source.strip()
    if _RELEASE.search(text[:2000]):
        return ours["given"]
    if cell.type == "markdown" and (heading := _HEADING.match(text)):
        return ours.get(f"{heading[1]}-question")
    if text.startswith("homework.check") and (check := _CHECK.match(text)):
        return ours.get(f"{check[1]}-mark")
    opening = text.partition("\n")[0]
    alike = (c for c in ours.values() if c.role == "locked" and c.id != "given")
    stubs = (c for c in ours.values() if c.role == "answer" and c.type == "code")
    return claimed or next(
        (c for c in alike if c.source.partition("\n")[0] == opening),
        next((c for c in stubs if _same(text, c.source)), None),
    )


def _sort_into_sections(
    handed: list[Handed], ours: dict[str, Cell], repairs: list[str]
) -> dict[str, list[Cell]]:
    """The student's own cells by section. A marker with the id "given" keeps that cell's place."""
    sections: dict[str, list[Cell]] = defaultdict(list)
    section, seen, copies = OPENING, [], set()
    for cell in handed:
        known = _recognise(cell, ours)
        again = known is not None and known.id in seen
        if known and (known.id, cell.source) in copies:
            repairs.append(f"The cell {known.id} was there twice; one copy was used.")
            continue
        if known and again and known.role == "answer" and known.id not in _sets(cell):
            known = None  # a copy used for other work, or the second half of a split cell
        if known is None:
            if cell.source.strip():
                sections[section].append(Cell("", section, cell.type, cell.source, "added"))  # type: ignore[arg-type]
            continue
        copies.add((known.id, cell.source))
        seen.append(known.id)
        section = known.section
        if known.role == "answer":
            sections[section].append(replace(known, type=cell.type, source=cell.source))  # type: ignore[arg-type]
            continue
        if known.id == "given" and not again:
            sections[section].append(known)
        sections[section] += _lines_added(cell, known, ours, repairs)

    if not any(claim in ours for cell in handed for claim in cell.claims):
        repairs.append("The cells had lost their ids, and were recognised by their text.")
    elif lost := [id for id, cell in ours.items() if id not in seen and cell.role != "answer"]:
        repairs.append(f"Deleted cells were put back: {', '.join(lost)}.")
    first_seen = list(dict.fromkeys(seen))
    if first_seen != [id for id in ours if id in first_seen]:
        repairs.append("The cells were put back in their original order.")
    return sections


def _lines_added(
    cell: Handed, locked: Cell, ours: dict[str, Cell], repairs: list[str]
) -> list[Cell]:
    """What the student wrote into a locked cell, such as an import or an answer, as its own cell."""
    if _same(cell.source, locked.source):
        return []
    written = ours.get(locked.section, locked).type == "markdown"
    if locked.type == "markdown" and not written:
        return []
    original = {line.strip() for line in locked.source.splitlines()}
    lines = [line for line in cell.source.splitlines() if line.strip() not in original]
    if locked.type == "markdown":  # an answer typed under the question, unless we reworded it
        kept = len(lines) < len(cell.source.splitlines()) and cell.source.startswith(locked.source)
        return [Cell("", locked.section, "markdown", "\n".join(lines), "added")] if kept else []
    lines = [line for line in lines if not _FIXED.match(line)]
    if lines or not _RELEASE.search(cell.source[:2000]):  # else a notebook from before an update
        repairs.append(f"The locked cell {locked.id} had been edited, and was restored.")
    added = Cell("", locked.section, "code", "\n".join(lines), "added")
    return [added] if _sets(added) - {"given", "homework"} == _sets(added) != frozenset() else []


def _section(
    section: str, own: list[Cell], ours: dict[str, Cell], defined: set[str], repairs: list[str]
) -> list[Cell]:
    locked = [cell for cell in ours.values() if cell.section == section and cell.role != "answer"]
    if section == CLOSING:
        return [*own, *locked]
    stub = ours[section]
    own = _as_meant(own, stub, repairs)
    answers = [cell for cell in own if cell.role == "answer"]
    worked = [cell for cell in answers if not _same(cell.source, stub.source)]
    if len(answers) > 1:
        repairs.append(f"The cell {section} was there more than once; the copies ran in order.")
    own = [cell for cell in own if cell.role != "answer" or cell in worked]
    holds = [
        cell
        for cell in own
        if cell.role != "locked"
        and cell.type == stub.type
        and (stub.type == "markdown" or section in _sets(cell))
    ]
    answer = (worked or holds or [stub])[-1]
    if stub.type == "code" and section in defined and not any(section in _sets(c) for c in worked):
        if answers or not holds:
            repairs.append(f"{section} was taken from a cell that you added.")
    elif not answers and not holds:
        repairs.append(f"The answer cell {section} had been deleted.")
    own = [
        replace(stub, source=cell.source)
        if cell is answer
        else (replace(cell, id="", role="added") if cell.role == "answer" else cell)
        for cell in ([stub, *own] if answer is stub else own)
    ]
    if section == OPENING and ours["given"] not in own:
        at = next(index for index, cell in enumerate(own) if cell.role == "answer")
        own.insert(at + 1, ours["given"])
    return [locked[0], *own, *([] if section == OPENING else locked[1:])]


def _as_meant(own: list[Cell], stub: Cell, repairs: list[str]) -> list[Cell]:
    """Undo a change of cell type, and join the halves of a statement that was split."""
    answered = any(stub.id in _sets(cell) and not _same(cell.source, stub.source) for cell in own)
    cells: list[Cell] = []
    for cell in own:
        code = _FENCE.sub("", cell.source).strip("\n")
        lost_code = not answered and stub.type == "code" and stub.id in names_in(code).sets
        if cell.type != stub.type and (cell.role == "answer" or lost_code):
            repairs.append(f"The cell {stub.id} was turned back into {stub.type}.")
            cell = replace(
                cell, type=stub.type, source=code if stub.type == "code" else cell.source
            )
        if (
            cells
            and cell.type == cells[-1].type == "code"
            and "locked" not in (cell.role, cells[-1].role)
        ):
            joined = f"{cells[-1].source}\n{cell.source}"
            broken = not (parsed(cell.source) and parsed(cells[-1].source))
            if broken and parsed(joined):
                repairs.append(f"A cell in {stub.id} that was split in mid-statement was joined.")
                keep = cell if cell.role == "answer" else cells[-1]
                cells[-1] = replace(keep, source=joined)
                continue
        cells.append(cell)
    return cells


def _without_installs(cell: Cell, repairs: list[str]) -> Cell:
    if cell.type != "code" or cell.role == "locked" or not _INSTALL.search(cell.source):
        return cell
    repairs.append("A line that installs packages was left out.")
    return replace(cell, source=_INSTALL.sub(r"\1pass  # left out: \2", cell.source))


def _hoist_definitions(rebuilt: Rebuilt, repairs: list[str]) -> None:
    """Move a cell up when one above it needs a name that nothing before has set."""
    cells = rebuilt.cells
    run = {id(cell) for cell in rebuilt.code() if cell.role != "mark"}
    names = {at: names_in(cell.source) for at, cell in enumerate(cells) if id(cell) in run}
    setter: dict[str, int] = {}
    for at, cell_names in names.items():
        for name in cell_names.sets:
            setter.setdefault(name, at)
    order: dict[int, None] = {}
    for start in range(len(cells)):
        path = [] if start in order else [start]
        while path:
            reads = names[path[-1]].reads - {"student"} if path[-1] in names else ()
            needed = sorted({setter[name] for name in reads if name in setter} - {*order, *path})
            if needed:
                path.append(needed[0])
            else:
                order[path.pop()] = None
    if list(order) != sorted(order):
        repairs.append("Some cells only worked out of order, and were run in an order that works.")
        rebuilt.cells = [cells[at] for at in order]
