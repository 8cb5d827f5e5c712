"""What can be learned from a student's code without running it."""

from __future__ import annotations

import ast
import re
import symtable
import warnings
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

_MAGIC = re.compile(r"^([ \t]*)(?:[%!?](?![= ]).*|! .*|[\w.]+\?\??)$", re.MULTILINE)
_LONGEST = 200_000  # characters; a longer cell is run but not studied
_UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)


class Names(NamedTuple):
    """The notebook-wide names that a cell sets, and those that it reads."""

    sets: frozenset[str] = frozenset()
    reads: frozenset[str] = frozenset()


@lru_cache(maxsize=256)
def parsed(source: str) -> ast.Module | None:
    """The syntax tree of a cell, with IPython's magics left out. None if it is not Python."""
    for text in (source, _MAGIC.sub(r"\1pass", source)) if len(source) < _LONGEST else ():
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse(text)
        except _UNPARSABLE:
            continue
    return None


@lru_cache(maxsize=256)
def names_in(source: str) -> Names:
    """
    >>> names = names_in("def f(t): return t * rate\\nmttf = f(2)")
    >>> sorted(names.sets), sorted(names.reads)
    (['f', 'mttf'], ['f', 'rate'])
    """
    tree = parsed(source)
    return _names_of(tree) if tree else Names()


def _names_of(node: ast.AST) -> Names:
    try:
        with warnings.catch_warnings(action="ignore"):
            table = symtable.symtable(ast.unparse(node), "cell", "exec")
    except _UNPARSABLE:
        return Names()
    sets = (s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported())
    return Names(frozenset(sets), frozenset(_globals_read(table)))


def _globals_read(table: symtable.SymbolTable) -> Iterator[str]:
    yield from (s.get_name() for s in table.get_symbols() if s.is_referenced() and s.is_global())
    for child in table.get_children():
        yield from _globals_read(child)


def typed_login(sources: Iterable[str]) -> str | None:
    """What ``student`` is last set to. None if that is worked out, as from the system's login."""
    login: str | None = ""
    for source in sources:
        for node in getattr(parsed(source), "body", []):
            if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "student":
                value = node.value
                if isinstance(value, ast.BoolOp):  # student or "instructor"
                    value = ast.Constant(login) if login else value.values[-1]
                login = str(value.value) if isinstance(value, ast.Constant) else None
    return login


def calls_library(sources: Iterable[str], function: str) -> bool:
    """Whether a function, or one that it calls, mentions anything imported from relteach.

    The student's process reports the same from watching the call, but could be made to lie.
    """
    library: set[str] = set()
    definitions: dict[str, ast.stmt] = {}
    for source in sources:
        for node, names in _statements(source):
            library = library | names if _imports_library(node) else library - names
            for name in names:
                definitions.pop(name, None)
                value = getattr(node, "value", None)
                is_alias = isinstance(value, ast.Lambda | ast.Name)
                if isinstance(node, ast.FunctionDef) or (isinstance(node, ast.Assign) and is_alias):
                    definitions[name] = node
    reached, waiting = set(), [function]
    while waiting:
        name = waiting.pop()
        if name in definitions and name not in reached:
            reached.add(name)
            reads = _names_of(definitions[name]).reads
            if reads & library or any(map(_imports_library, ast.walk(definitions[name]))):
                return True
            waiting += reads
    return False


@lru_cache(maxsize=256)
def _statements(source: str) -> list[tuple[ast.stmt, set[str]]]:
    return [(node, _set_by(node)) for node in getattr(parsed(source), "body", [])]


def _set_by(node: ast.stmt) -> set[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.Import | ast.ImportFrom):
        return {alias.asname or alias.name.partition(".")[0] for alias in node.names}
    stores = (n for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
    return {name.id for name in stores}


def _imports_library(node: ast.AST) -> bool:
    if isinstance(node, ast.Import):
        return any(alias.name.partition(".")[0] == "relteach" for alias in node.names)
    return isinstance(node, ast.ImportFrom) and (node.module or "").partition(".")[0] == "relteach"
