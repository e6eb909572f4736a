from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from tempfile import TemporaryFile
from typing import IO, Generic, TypeVar

import polars as pl

_Key = TypeVar("_Key", bound=Hashable)


class Holding(Generic[_Key]):
    """Frames by key, in the order added. Those beyond `most_rows` wait on disk."""

    def __init__(self, *, most_rows: int) -> None:
        self.rows: Counter[_Key] = Counter()
        self._most_rows = most_rows
        self._in_memory: dict[_Key, list[pl.DataFrame]] = defaultdict(list)
        self._on_disk: dict[_Key, list[tuple[int, int]]] = defaultdict(list)
        self._disk: IO[bytes] | None = None

    def add(self, key: _Key, frame: pl.DataFrame) -> None:
        self._in_memory[key].append(frame)
        self.rows[key] += frame.height

    def take(self, key: _Key) -> Iterator[pl.DataFrame]:
        del self.rows[key]
        for start, size in self._on_disk.pop(key, ()):
            assert self._disk is not None
            self._disk.seek(start)
            yield pl.read_ipc_stream(self._disk.read(size))
        yield from self._in_memory.pop(key, ())

    def make_room(self) -> None:
        if sum(f.height for frames in self._in_memory.values() for f in frames) <= self._most_rows:
            return
        # The file has no name, so nothing is left behind if the process is killed.
        self._disk = self._disk or TemporaryFile()  # noqa: SIM115
        for key, frames in self._in_memory.items():
            # Uncompressed, in Arrow's oldest layout: five times as quick as with LZ4.
            whole = pl.concat(frames, rechunk=True)
            packed = whole.write_ipc_stream(None, compat_level=pl.CompatLevel.oldest()).getbuffer()
            self._on_disk[key].append((self._disk.seek(0, 2), self._disk.write(packed)))
        self._in_memory.clear()

    def close(self) -> None:
        if self._disk:
            self._disk.close()
