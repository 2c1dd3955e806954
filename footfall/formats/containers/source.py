"""A file as lines of text, whatever its compression, encoding and line ends."""

from __future__ import annotations

import codecs
import gzip
import zlib
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.containers.workbook import workbook_text

BLOCK_BYTES = 4 << 20
HEAD_BYTES = 1 << 20
Progress = Callable[[float], None]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = (
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"\xd0\xcf\x11\xe0", "an old Excel or Word file; save it as xlsx or CSV"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949"]


class Source:
    """One input file. ``name`` is what the user calls it, which may differ from its path."""

    def __init__(
        self,
        path: Path,
        name: str | None = None,
        *,
        encoding: str | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.path = path
        self.name = name or path.name
        self.code_page: str | None = None
        self._encoding = encoding
        self._progress = progress
        try:
            with path.open("rb") as file:
                self._magic = file.read(8)
            self._size = path.stat().st_size
            if encoding:
                "".encode(encoding)
        except OSError as error:
            raise ReadError(f"{self.name}: The file cannot be opened ({error.strerror}).") from error
        except LookupError as error:
            raise ReadError(f"“{encoding}” is not a known encoding.") from error
        if self._size > limits.MAX_FILE_BYTES:
            raise ReadError(f"{self.name}: {limits.TOO_LARGE}")
        for magic, kind in _NOT_TEXT:
            if self._magic.startswith(magic):
                raise ReadError(f"{self.name}: This is not a recording: it seems to be {kind}.")

    def in_encoding(self, encoding: str | None) -> Source:
        return Source(self.path, self.name, encoding=encoding, progress=self._progress)

    @cached_property
    def head(self) -> list[str]:
        """The lines of about the first megabyte."""
        text = next(self._blocks(HEAD_BYTES, None), b"").decode()
        if not text.strip():
            raise ReadError("The file is empty.")
        return text.removesuffix("\n").split("\n")

    def blocks(self) -> Iterator[bytes]:
        """The whole file as UTF-8 with LF line ends, in blocks of whole lines."""
        return self._blocks(BLOCK_BYTES, self._progress)

    def lines(self) -> Iterator[str]:
        for block in self.blocks():
            yield from block.decode().removesuffix("\n").split("\n")

    def _blocks(self, size: int, progress: Progress | None) -> Iterator[bytes]:
        rest = b""
        for piece in self._wide_to_utf8(self._pieces(size, progress)):
            data = rest + piece
            if b"\r" in data:
                held = b"\r" if data.endswith(b"\r") and len(piece) >= size // 4 else b""
                data = data.removesuffix(held).replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")
                data = data.replace(b"\r", b"\n") + held
            _check_line_lengths(data)
            cut = data.rfind(b"\n") + 1
            rest = data[cut:]
            if cut:
                yield self._as_utf8(data[:cut])
        if rest := rest.replace(b"\r", b"\n").strip(b"\x1a\0"):
            yield self._as_utf8(rest)

    def _pieces(self, size: int, progress: Progress | None) -> Iterator[bytes]:
        if self._magic.startswith(b"PK\x03\x04"):
            yield from workbook_text(self.path, size)
            return
        total = 0
        try:
            with self.path.open("rb") as raw:
                file = gzip.GzipFile(fileobj=raw) if self._magic.startswith(b"\x1f\x8b") else raw
                while piece := file.read(size):
                    total += len(piece)
                    if total > limits.MAX_FILE_BYTES:
                        raise ReadError(limits.TOO_LARGE)
                    if total > max(limits.MAX_EXPANSION * raw.tell(), 32 << 20):
                        raise ReadError(f"The file unpacks to more than {limits.MAX_EXPANSION} times its size.")
                    if progress:
                        progress(raw.tell() / self._size)
                    yield piece
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            raise ReadError("The gzip file is damaged or was cut short.") from error

    def _wide_to_utf8(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        decoder = None
        for number, piece in enumerate(pieces):
            if number == 0 and (encoding := self._encoding or _marked_encoding(piece)):
                decoder = codecs.getincrementaldecoder(encoding)("replace")
            try:
                text = decoder.decode(piece).replace("\ufeff", "").encode(errors="replace") if decoder else piece
            except UnicodeError as error:
                raise ReadError("The file is not in the encoding that was given for it.") from error
            if number == 0:
                _check_is_text(text[:4096])
            yield text

    def _as_utf8(self, data: bytes) -> bytes:
        data = data.replace(b"\0", b"") if b"\0" in data else data
        if data.isascii():
            return data
        try:
            data.decode()
        except UnicodeDecodeError:
            text = data.decode(errors="replace")
            if 2 * text.count("\ufffd") < len(text) - len(text.encode("ascii", "ignore")) and not self.code_page:
                return text.encode()  # UTF-8 with a stray byte
            self.code_page = self.code_page or _guess_code_page(data)
            return data.decode(self.code_page, "replace").encode()
        return data


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0:400:2], start[1:400:2]
    if odd.count(0) > 0.8 * len(odd) and not even.count(0):
        return "utf-16-le"
    if even.count(0) > 0.8 * len(even) and not odd.count(0):
        return "utf-16-be"
    return None


def _guess_code_page(data: bytes) -> str:
    """Western European, unless whole words lie outside ASCII: a stray ² or é gives a detector nothing to go on."""
    from charset_normalizer import from_bytes

    text = b"\n".join(line for line in data[:HEAD_BYTES].split(b"\n") if not line.isascii())[:20_000]
    if not any(min(text[i : i + 3]) > 127 for i in range(len(text) - 2)):
        return "cp1252"
    best = from_bytes(text, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _check_is_text(start: bytes) -> None:
    control = sum(byte < 32 and byte not in b"\t\n\r\x0c\x1b" for byte in start)
    if control > 0.05 * len(start) + 2:
        raise ReadError("This is a binary file, not a table; export it as text or CSV from the insole's software.")


def _check_line_lengths(data: bytes) -> None:
    start = 0
    while len(data) - start > limits.MAX_LINE_BYTES:
        start = data.rfind(b"\n", start, start + limits.MAX_LINE_BYTES + 1) + 1
        if not start:
            raise ReadError(f"A line is longer than the limit of {limits.MAX_LINE_BYTES >> 10} KiB.")
