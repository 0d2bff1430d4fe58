#pragma once

#include <algorithm>
#include <vector>

#include "pairs/pair_store.hpp"

namespace spantig::pairs {

// A read as it is spelt along one strand of a sequence.
struct StrandedRead {
  const std::uint8_t* packed;
  std::int32_t size;
  std::uint8_t skipped;  // bases of the first byte that are another read's
  bool flipped;

  unsigned code(Index i) const {
    // Without a branch, which would be mispredicted for every other read.
    const Index at = skipped + i + flipped * (size - 1 - 2 * i);
    return (packed[at >> 2] >> 2 * (at & 3) & 3) ^ 2 * flipped;
  }
  // The codes of eight bases from `i` on, a byte each.
  std::uint64_t eight_codes(Index i) const {
    const Index at = skipped + (flipped ? size - 8 - i : i);
    std::uint64_t codes = load_word(packed + (at >> 2)) >> 2 * (at & 3) & 0xffff;
    codes = (codes | codes << 24) & 0x000000ff000000ff;
    codes = (codes | codes << 12) & 0x000f000f000f000f;
    codes = (codes | codes << 6) & 3 * kEachByte;
    return flipped ? __builtin_bswap64(codes) ^ 2 * kEachByte : codes;
  }
  // Whether its first `count` bases are those of `text`.
  bool begins(const Base* text, Index count) const {
    Index i = 0;
    for (; i + 8 <= count; i += 8) {
      // Bits 1 and 2 of a letter are its code, and bit 3 tells N.
      if ((load_word(text + i) >> 1 & 7 * kEachByte) != eight_codes(i)) return false;
    }
    for (; i < count; ++i) {
      if (base_of(code(i)) != text[i]) return false;
    }
    return true;
  }
};

// A block of reads without their qualities, at two bits a base.
class PackedBlock {
 public:
  PackedBlock() = default;
  explicit PackedBlock(const CallBlock& reads)
      : packed_(reads.calls.size() / 4 + 8), starts_(reads.starts) {
    for (std::size_t at = 0; at < reads.calls.size(); ++at) {
      packed_[at / 4] |= call_code(reads.calls[at]) << at % 4 * 2;
    }
  }

  StrandedRead stranded(Index read, bool flipped) const {
    const std::uint32_t start = starts_[read];
    return {packed_.data() + start / 4, std::int32_t(starts_[read + 1] - start),
            std::uint8_t(start % 4), flipped};
  }

 private:
  std::vector<std::uint8_t> packed_;  // with room to load a word at the last base
  std::vector<std::uint32_t> starts_;
};

// The corrected reads of all libraries. Reads 2i and 2i + 1 are mates.
class PackedReads {
 public:
  PackedReads() = default;
  PackedReads(std::vector<PackedBlock> blocks, std::vector<Index> library_ends)
      : blocks_(std::move(blocks)), library_ends_(std::move(library_ends)) {}

  Index size() const { return library_ends_.empty() ? 0 : library_ends_.back(); }
  int library(Index read) const {
    return std::upper_bound(library_ends_.begin(), library_ends_.end(), read) -
           library_ends_.begin();
  }
  StrandedRead stranded(std::size_t read, bool flipped) const {
    return blocks_[read / kBlockReads].stranded(read % kBlockReads, flipped);
  }
  StrandedRead operator[](Index read) const { return stranded(read, false); }

 private:
  std::vector<PackedBlock> blocks_;
  std::vector<Index> library_ends_;
};

}  // namespace spantig::pairs
