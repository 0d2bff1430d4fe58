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
    """A full block at a time. Raises an error at one that is not whole and sound."""
    held = b""
    for chunk in chunks:
        packed, at, blocks = held + chunk, 0, []
        while len(packed) - at >= _HEADER:
            if not is_bgzf(packed[at : at + _HEADER]):
                raise ValueError("a block has no header")
            end = at + packed[at + _HEADER - 2] + 256 * packed[at + _HEADER - 1] + 1
            if end > len(packed):
                break
            blocks.append(decompress(memoryview(packed)[at:end], _GZIP, _MAX_BLOCK_BYTES))
            at = end
            # A full block goes on alone, with no copy and while it is in the cache.
            if len(blocks[-1]) > _MAX_BLOCK_BYTES // 2:
                yield b"".join(blocks)
                blocks = []
        held = packed[at:]
        if unpacked := b"".join(blocks):
            yield unpacked
    if held:
        raise EOFError("the last block is cut short")
