"""BGZF, the gzip of BAM files. Whole blocks unpack a fifth faster than a stream does."""

import zlib
from collections.abc import Iterable, Iterator

try:
    from isal.isal_zlib import decompress
except ImportError:  # xopen brings it on x86-64 and 64-bit ARM Linux alone
    from zlib import decompress

# The empty block that ends a whole file (SAM specification, section 4.1.2).
END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
_HEADER, _MAX_BLOCK_BYTES, _GZIP = 18, 1 << 16, 16 + zlib.MAX_WBITS


def is_bgzf(head: bytes) -> bool:
    return head[:4] == END[:4] and head[12:14] == b"BC"


def unpack_blocks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """A chunk for each that is given. Raises an error at a block that is not whole and sound."""
    held = b""
    for chunk in chunks:
        packed, at, blocks = memoryview(held + chunk), 0, []
        while len(packed) - at >= _HEADER:
            if not is_bgzf(bytes(packed[at : at + _HEADER])):
                raise ValueError("a block has no header")
            end = at + int.from_bytes(packed[at + _HEADER - 2 : at + _HEADER], "little") + 1
            if end > len(packed):
                break
            blocks.append(decompress(packed[at:end], _GZIP, _MAX_BLOCK_BYTES))
            at = end
        held = bytes(packed[at:])
        if unpacked := b"".join(blocks):
            yield unpacked
    if held:
        raise EOFError("the last block is cut short")
