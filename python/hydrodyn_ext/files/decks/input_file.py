"""One OpenFAST input file, read as OpenFAST reads it and edited in place. Other bytes stay as they were."""

import copy
import math
import re
from collections.abc import Container, Iterable, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Self

from ...errors import InputError, nearest, warn
from ..text import decode, read_bytes, readable, split_lines, to_flag, to_number, unquoted
from .formats import format_of
from .parsing.layout import Entry, Layout, Table, find_layout, plain_key, tokens
from .parsing.moordyn import read_moordyn
from .parsing.positions import read_positions

_INCLUDE = re.compile(r"""\s*@\s*(?:(\d+)-(\d+)\s+in\s+)?("[^"]*"|'[^']*'|[^\s!]+)""", re.IGNORECASE)
_MAX_INCLUDED_FILES = 1000


class TextFile:
    """Lines that can be edited and written back in the encoding that they came in."""

    def __init__(self, path: str | Path, content: bytes | None = None) -> None:
        self.path = Path(path)
        text, self._mark, self._encoding = decode(read_bytes(self.path) if content is None else content, self.path)
        self.lines = split_lines(text)

    def to_bytes(self) -> bytes:
        errors = "surrogateescape" if self._encoding == "utf-8" else "strict"
        return self._mark + "".join(self.lines).encode(self._encoding, errors)

    def to_plain_bytes(self) -> bytes:
        """The file as OpenFAST can read it: no byte-order mark, no UTF-16, no bare CR, no no-break space."""
        text = re.sub(r"\r(?!\n)", "\n", "".join(self.lines)).replace("\xa0", " ")
        return text.encode("utf-8", "surrogateescape")

    @property
    def line_end(self) -> str:
        return "\r\n" if self.lines and self.lines[0].endswith("\r\n") else "\n"

    def write(self, path: str | Path) -> None:
        Path(path).write_bytes(self.to_bytes())

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.lines = list(self.lines)
        return twin

    def error(self, message: str, line: int | None = None) -> InputError:
        """An error at a line, which is counted from 0."""
        return InputError(readable(message), self.path, None if line is None else line + 1)

    def resolve(self, name: str) -> Path:
        """A path that this file gives, which may have been written on Windows."""
        return self.path.parent / readable(name).replace("\\", "/")

    def replace(self, line: int, start: int, end: int, text: str) -> None:
        """Replace part of a line, padding a shorter text so that what follows stays in place."""
        old = self.lines[line]
        self.lines[line] = old[:start] + text.ljust(end - start) + old[end:]


class InputFile(TextFile):
    """A file of entries, tables and channel lists.

    With `module`, such as "HydroDyn", it is read in that module's order, and files named after @ are taken in.
    Without it, labels say what each value is.
    """

    def __init__(
        self, path: str | Path, content: bytes | None = None, *, free_form: bool = False, module: str | None = None
    ) -> None:
        super().__init__(path, content)
        self.free_form, self.module, self.format = free_form, module, format_of(module or "")
        #: The entries that were set after the file was read.
        self.overridden = frozenset[str]()
        #: Where each line came from, once that is no longer its place.
        self._origins: list[tuple[Path, int]] | None = None
        if module == "MoorDyn" or (self.format and self.format.keyed):
            self._take_in_files()

    def _take_in_files(self) -> None:
        for _ in range(_MAX_INCLUDED_FILES):
            index = next((i for i, line in enumerate(self.lines) if line.lstrip().startswith("@")), None)
            if index is None or (match := _INCLUDE.match(self.lines[index])) is None:
                return
            origins = self._origins or [(self.path, line) for line in range(len(self.lines))]
            path = origins[index][0].parent / readable(unquoted(match[3])).replace("\\", "/")
            if not path.is_file():
                raise self.error(f"@ names {path}, which does not exist. Correct the path.", index)
            lines = list(enumerate(TextFile(path).lines))[int(match[1] or 1) - 1 : int(match[2] or 0) or None]
            self.lines[index : index + 1] = [text.rstrip("\r\n") + self.line_end for _, text in lines]
            self._origins = [*origins[:index], *((path, line) for line, _ in lines), *origins[index + 1 :]]
        raise self.error("the files named after @ name each other without end. Remove one such line.")

    def error(self, message: str, line: int | None = None) -> InputError:
        if self._origins and line is not None and line < len(self._origins):
            return InputError(readable(message), self._origins[line][0], self._origins[line][1] + 1)
        return super().error(message, line)

    @cached_property
    def layout(self) -> Layout:
        if self.module == "MoorDyn":
            return read_moordyn(self.lines)
        if self.format:
            return _positions(tuple(self.lines), self.format.module)
        return find_layout(self.lines, free_form=self.free_form)

    def forget_layout(self) -> None:
        vars(self).pop("layout", None)

    def insert(self, line: int, lines: Iterable[str]) -> None:
        new = [each + self.line_end for each in lines]
        if self.lines and line >= len(self.lines) and not self.lines[-1].endswith(("\n", "\r")):
            self.lines[-1] += self.line_end
        self.lines[line:line] = new
        if origins := self._origins:
            self._origins = origins[:line] + [origins[min(line, len(origins) - 1)]] * len(new) + origins[line:]
        self.forget_layout()

    def remove(self, lines: Container[int]) -> None:
        self.lines = [line for index, line in enumerate(self.lines) if index not in lines]
        self._origins = self._origins and [each for index, each in enumerate(self._origins) if index not in lines]
        self.forget_layout()

    def __contains__(self, key: str) -> bool:
        return plain_key(key) in self.layout.entries

    def entry(self, key: str) -> Entry:
        entries = self.layout.entries.get(plain_key(key))
        if not entries:
            known = [each[0].key for each in self.layout.entries.values()]
            raise self.error(f"there is no entry '{key}', which an OpenFAST 5.0 file has. {nearest(key, known)}")
        return entries[0]

    def error_at(self, key: str, message: str) -> InputError:
        origin = " (Its value is from an override.)" * (plain_key(key) in self.overridden)
        return self.error(message + origin, self.entry(key).line)

    def words(self, key: str) -> list[str]:
        entry = self.entry(key)
        return [unquoted(match[0]) for match in self.tokens(entry)]

    def tokens(self, entry: Entry) -> tuple[re.Match[str], ...]:
        return tokens(self.lines[entry.line])[entry.start : entry.start + entry.count]

    def text(self, key: str) -> str:
        return self.words(key)[0]

    def numbers(self, key: str) -> list[float]:
        return [self.parse(word, key, self.entry(key).line) for word in self.words(key)]

    def number(self, key: str, default: float | None = None) -> float:
        """With `default`, the word "default" is allowed and stands for it."""
        if default is not None and self.text(key).lower() == "default":
            return default
        value, *others = self.numbers(key)
        if others:
            raise self.error_at(key, f"{key} has {len(others) + 1} values. Give one, with a decimal point.")
        return value

    def positive(self, key: str, default: float | None = None) -> float:
        value = self.number(key, default)
        if value <= 0:
            raise self.error_at(key, f"{key} is {value:g}. Give a value above zero.")
        return value

    def integer(self, key: str, low: float = -math.inf, high: float = math.inf) -> int:
        value = self.number(key)
        if not value.is_integer() or not low <= value <= high:
            bounds = (
                f" from {low:g} to {high:g}"
                if math.isfinite(low + high)
                else f" of at least {low:g}" * (low > -math.inf)
            )
            raise self.error_at(key, f"{key} is {value:g}. Give a whole number{bounds}.")
        return int(value)

    def flag(self, key: str) -> bool:
        value = to_flag(self.text(key))
        if value is None:
            raise self.error_at(key, f"{key} is '{self.text(key)}'. Write True or False.")
        return value

    def parse(self, word: str, name: str, line: int) -> float:
        value = to_number(word)
        if value is None:
            raise self.error(f"{name} is '{word}'. Write a finite number.", line)
        return value

    def matrix(self, key: str, columns: int) -> list[list[float]]:
        """Six rows that start on the key's line."""
        first = self.entry(key).line
        rows = [tokens(self.lines[line])[:columns] for line in self.matrix_lines(key)[:6]]
        if len(rows) < 6 or any(len(row) < columns for row in rows):
            raise self.error(f"{key} needs 6 rows of {columns} numbers.", first)
        return [[self.parse(word[0], key, first + i) for word in row] for i, row in enumerate(rows)]

    def matrix_lines(self, key: str) -> Sequence[int]:
        entry = self.entry(key)
        return entry.rows or range(entry.line, min(entry.line + 6, len(self.lines)))

    def table(self, column: str) -> Table:
        """The first table that has this column, or this name."""
        for table in self.layout.tables:
            if table.index(column) is not None or table.name == column:
                return table
        raise self.error(f"no table has a column '{column}'. Restore the table's header and units rows.")

    def rows(self, column: str, count_key: str | None = None) -> list["Row"]:
        """The rows of the table with this column, checked against the entry that counts them."""
        table = self.table(column)
        if count_key and (count := self.integer(count_key, 0)) != len(table.rows):
            message = f"{count_key} is {count}, but the table has {len(table.rows)} rows. Make them agree."
            raise self.error_at(count_key, message)
        return self.rows_of(table)

    def rows_of(self, table: Table) -> list["Row"]:
        """The rows of one of this file's tables."""
        return [Row(self, table, line) for line in table.rows]


@lru_cache(maxsize=64)
def _positions(lines: tuple[str, ...], module: str) -> Layout:
    """Files with the same text share one layout, as copies of a file do, so nothing may change it."""
    form = format_of(module)
    assert form is not None
    return read_positions(list(lines), form)


def caution(file: InputFile, key: str, message: str, kind: str) -> None:
    """A warning that names the line of an entry."""
    warn(file.error_at(key, message), kind)


class Row:
    """A row of a table. A column is given by its name in OpenFAST's order, or by its place."""

    def __init__(self, file: InputFile, table: Table, line: int) -> None:
        self.file, self.table, self.line = file, table, line
        self.words = [unquoted(match[0]) for match in tokens(file.lines[line])]

    def error(self, message: str) -> InputError:
        return self.file.error(message, self.line)

    def _name(self, column: str | int) -> str:
        if isinstance(column, str):
            return column
        return self.table.columns[column] if column < len(self.table.columns) else f"column {column + 1}"

    def has(self, column: str) -> bool:
        index = self.table.index(column)
        return index is not None and index < len(self.words)

    def text(self, column: str | int) -> str:
        index = self.table.index(column) if isinstance(column, str) else column
        if index is None:
            raise self.file.error(f"the table has no column {column}. Add it, as in OpenFAST 5.0.", self.table.header)
        if index >= len(self.words):
            raise self.error(f"the row has no value for {self._name(column)}. Give one for every column.")
        return self.words[index]

    def number(self, column: str | int, low: float = -math.inf) -> float:
        value = self.file.parse(self.text(column), self._name(column), self.line)
        if value < low:
            raise self.error(
                f"{self._name(column)} is {value:g}. Give {'more than 0' if low > 0 else f'at least {low:g}'}."
            )
        return value

    def positive(self, column: str | int) -> float:
        return self.number(column, math.ulp(0.0))

    def integer(self, column: str | int) -> int:
        value = self.number(column)
        if not value.is_integer() or abs(value) >= 2**31:
            raise self.error(f"{self._name(column)} is {value:g}. Give a whole number.")
        return int(value)

    def flag(self, column: str) -> bool:
        value = to_flag(self.text(column))
        if value is None:
            raise self.error(f"{column} is '{self.text(column)}'. Write True or False.")
        return value
