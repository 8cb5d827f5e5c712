"""Which column of a table is which. Where two readings are possible, ask and do not guess."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from relteach.data import vocabulary as say
from relteach.data.cells import MISSING, UnreadableFile, looks_numeric, shown
from relteach.data.tables import Table

NONE = "none"  # given for a column's name: the table has no such column

_SAMPLE = 1000


@dataclass(frozen=True)
class Column:
    """One column, with what its heading and its cells suggest."""

    table: Table
    index: int

    @property
    def name(self) -> str:
        return self.table.headings[self.index]

    @cached_property
    def cells(self) -> list[str]:
        return self.table.column(self.index)

    @cached_property
    def sample(self) -> list[str]:
        """The first cells that are filled in."""
        first = self.table.column(self.index, _SAMPLE)
        filled = [cell for cell in first if cell.lower() not in MISSING]
        return filled or [cell for cell in self.cells if cell.lower() not in MISSING][:_SAMPLE]

    @cached_property
    def kinds(self) -> set[str]:
        """The different values that it holds, if they are few; otherwise some of them."""
        if len(kinds := set(map(say.phrase, set(self.sample)))) > 5:
            return kinds
        return {say.phrase(cell) for cell in set(self.cells) if cell.lower() not in MISSING}

    @cached_property
    def is_numeric(self) -> bool:
        numbers = sum(looks_numeric(cell) or "inf" in cell.lower() for cell in self.sample)
        return numbers >= max(len(self.sample) / 2, 1)

    @property
    def is_label(self) -> bool:
        """An id, a group or a row number: nothing that a fit could need."""
        if self.called(say.LABEL, say.SHORT_LABEL) or self.name == "#":
            return not self.called(say.TIME | say.STATUS | say.FAILED_FLAG | say.CENSORED)
        counting = [str(i) for i in range(len(self.sample) + 1)]
        return len(self.sample) > 2 and self.sample in (counting[1:], counting[:-1])

    def called(self, words: frozenset[str], whole: frozenset[str] = frozenset()) -> bool:
        return bool(words.intersection(say.words(self.name))) or say.phrase(self.name) in whole


@dataclass(frozen=True)
class Layout:
    """The columns to read.

    With a ``time``, or ``after`` and ``by``, the columns ``failures`` and ``suspensions`` count
    units. Without, they list the times themselves.
    """

    time: Column | None = None
    after: Column | None = None
    by: Column | None = None
    status: Column | None = None
    count: Column | None = None
    inspected: Column | None = None
    failures: Column | None = None
    suspensions: Column | None = None

    @property
    def used(self) -> list[Column]:
        return [column for column in vars(self).values() if column]


def find_layout(table: Table, named: Mapping[str, str | int | None]) -> Layout:
    """Take the columns that the user named, and recognise the rest."""
    every = [Column(table, i) for i in range(len(table.headings))]
    given = {role: _named(every, role, name) for role, name in named.items() if name is not None}
    chosen = {role: column for role, column in given.items() if column}
    if len({column.index for column in chosen.values()}) < len(chosen):
        raise UnreadableFile("one column was named for two purposes: name each only once")

    def spare(test: Callable[[Column], object] = bool) -> list[Column]:
        taken = {column.index for column in chosen.values()}
        return [c for c in every if c.index not in taken and c.sample and test(c)]

    def take(role: str, candidates: list[Column]) -> None:
        if role not in given and candidates:
            if len(candidates) > 1:
                raise _which(role, candidates)
            chosen[role] = candidates[0]

    if "time" not in chosen:
        afters = spare(lambda c: c.is_numeric and c.called(say.AFTER, say.SHORT_AFTER))
        bys = spare(lambda c: c.is_numeric and c.called(say.BY, say.SHORT_BY) and c not in afters)
        if chosen.keys() & {"after", "by"} or (afters and bys):
            take("after", afters)
            take("by", bys)
            if not {"after", "by"} <= chosen.keys():
                raise UnreadableFile('intervals need two columns: give after="..." and by="..."')
            if not given.keys() & {"after", "by"} and (times := spare(_is_time)):
                after, by = chosen["after"].name, chosen["by"].name
                raise UnreadableFile(
                    f'are the lives in {shown(times[0].name)} (give time="{times[0].name}"), or '
                    f'are they intervals (give after="{after}" by="{by}")?'
                )
    elif chosen.keys() & {"after", "by"}:
        raise UnreadableFile("give either a time column or the two ends of intervals, not both")

    # Columns of numbers headed "failures" and "suspensions" hold counts, or the times themselves.
    failures = spare(lambda c: c.called(say.FAILED_FLAG) and _is_amount(c))
    running = spare(lambda c: c.called(say.RUNNING_FLAG | say.CENSORED) and _is_amount(c))
    if not chosen.keys() & {"time", "after"}:
        times = spare(_is_time)
        if len(failures) == len(running) == 1 and all(c in failures + running for c in times):
            others = spare(
                lambda c: c.is_numeric and not c.is_label and c not in failures + running
            )
            if not others and failures != running:
                return Layout(failures=failures[0], suspensions=running[0])
        times = times or spare(lambda c: c.called(say.TIME, say.SHORT_TIME) and not _is_status(c))
        numbers = spare(lambda c: c.is_numeric and not (_is_count(c) or _is_status(c)))
        take("time", times or [c for c in numbers if not c.is_label] or numbers[: len(every) == 1])
        if "time" not in chosen:
            raise _which("time", spare() or every)

    if "status" not in chosen:
        take("inspected", spare(lambda c: c.called(frozenset(), say.INSPECTED)))
    failures = spare(lambda c: c.is_numeric and c.called(say.FAILED_FLAG))
    running = spare(lambda c: c.is_numeric and c.called(say.RUNNING_FLAG | say.CENSORED))
    if "inspected" in chosen:
        take("count", failures)
        if not chosen.keys() >= {"count", "time"}:
            raise UnreadableFile(
                'which columns hold the age and the number failed? Give time="..." count="..."'
            )
        return Layout(**chosen)
    if not given.keys() & {"status", "count"} and len(failures) == 1 and len(running) < 2:
        counted = "after" in chosen or running or _counts_failures(failures[0])
        if counted and failures != running and not spare(_is_count):
            if not running and spare(lambda c: c != failures[0] and _is_status(c)):
                chosen["count"] = failures[0]
            else:
                return Layout(**chosen, failures=failures[0], suspensions=next(iter(running), None))

    take("count", spare(_is_count))
    statuses = spare(_is_status)
    take("status", [column for column in statuses if _is_worded(column)] or statuses)
    for role, fits in (("status", _is_status), ("count", _is_count)):
        for column in (c for c in every if not c.sample and fits(c)):
            if role not in given.keys() | chosen.keys():
                raise UnreadableFile(
                    f'{shown(column.name)} is empty. Fill it in, or give {role}="{NONE}"'
                )
    if "time" in chosen and "status" not in given.keys() | chosen.keys():
        marked = any(cell.endswith("+") for cell in chosen["time"].sample)
        for column in spare(lambda c: not marked and not c.is_label and _might_be_status(c)):
            raise UnreadableFile(
                f"does {shown(column.name)} say which units failed? If so give "
                f'status="{column.name}" failed="{column.sample[0]}" (or whichever value means '
                f'failed); if every unit failed, give status="{NONE}"'
            )
    if "time" in chosen and "count" not in given.keys() | chosen.keys():
        for column in spare(lambda c: c.name.isdigit() and c.is_numeric and not c.is_label):
            raise UnreadableFile(
                f'does column {column.name} count units? Give count="{column.name}" or '
                f'count="{NONE}"'
            )
    return Layout(**chosen)


def _is_time(column: Column) -> bool:
    timed = column.called(say.TIME, say.SHORT_TIME) and not column.called(say.LABEL)
    flags = column.kinds <= {"0", "1"} and _is_status(column)
    return timed and column.is_numeric and not flags


def _is_count(column: Column) -> bool:
    return column.called(say.COUNT, say.SHORT_COUNT) and not column.called(say.TIME)


def _is_amount(column: Column) -> bool:
    return column.is_numeric and not column.kinds <= {"0", "1"}


def _counts_failures(column: Column) -> bool:
    return column.called(say.NUMBER_OF | say.COUNT) or (
        _is_amount(column) and column.called(frozenset({"failures", "events"}))
    )


def _is_worded(column: Column) -> bool:
    """Whether its cells say outright which units failed."""
    known = say.FAILURE | say.SUSPENSION | say.FOUND_FAILED
    worded = sum(say.phrase(cell) in known for cell in column.sample)
    both = column.kinds & say.FAILURE and column.kinds & say.SUSPENSION
    unlabelled = not column.called(say.LABEL)
    return unlabelled and (0 < worded == len(column.sample) or bool(both and len(column.kinds) < 6))


def _is_status(column: Column) -> bool:
    flag = say.FAILED_FLAG | say.RUNNING_FLAG | say.CENSORED
    if column.is_numeric and (len(column.kinds) > 4 or not column.kinds & {"0", "1"}):
        return column.called(say.STATUS)
    if column.called(frozenset({"mode", "cause", "date"})):
        return _is_worded(column)
    return column.called(say.STATUS | flag, say.SHORT_STATUS) or _is_worded(column)


def _might_be_status(column: Column) -> bool:
    """Few different values, or only some rows filled in, or a heading about failure."""
    if column.is_numeric:
        return column.kinds <= {"-1", "0", "1", "2"}
    repeats = len(column.kinds) < len(column.cells) or len(column.cells) < 3
    varies = len(column.kinds) > 1 or "" in column.cells
    return column.called(say.FAILED_FLAG | {"mode", "cause"}) or (
        len(column.kinds) <= 3 and repeats and varies
    )


def _named(every: list[Column], role: str, name: str | int) -> Column | None:
    text = " ".join(str(name).split())
    for found in (
        [column for column in every if column.name == text],
        [column for column in every if column.name.casefold() == text.casefold()],
        [column for column in every if str(column.index + 1) == text],
    ):
        if len(found) == 1:
            return found[0]
        if found:
            raise UnreadableFile(
                f'several columns are headed {shown(text)}: give a position, as in {role}="'
                f'{found[0].index + 1}"'
            )
    if text.lower() == NONE:
        return None
    raise UnreadableFile(f"there is no column {shown(text)}. The columns are {_listed(every)}")


def _which(role: str, candidates: list[Column]) -> UnreadableFile:
    return UnreadableFile(
        f'which column holds the {role}? Give {role}="..." with one of {_listed(candidates)}'
    )


def _listed(columns: list[Column]) -> str:
    return ", ".join(shown(column.name) for column in columns[:12]) + ", ..." * (len(columns) > 12)
