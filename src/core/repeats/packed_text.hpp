#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::repeats {

// The code of N, and of what lies beyond the end of a strand. It matches nothing, itself included.
constexpr unsigned kStop = 4;

// Every strand of every record, at half a byte a base, with the forward strands first. A circle is
// written twice and has its last base before it, so that a match can cross its origin.
class PackedText {
 public:
  static constexpr Index kLanes = 32;

  struct Strand {
    Index begin, next;  // where it and the next strand begin, each at the first lane of a block
    Index length, record;
    bool reverse, circular;
  };
  // Two bits for each position, the first on top. A stop has both bits set, and 0 for its base.
  struct Block {
    std::uint64_t bases = 0, stops = ~std::uint64_t(0);
  };

  PackedText(Sequences genome, Span<bool> circular, bool both_strands);

  Index blocks() const { return count_of(blocks_) - 3; }
  const std::vector<Strand>& strands() const { return strands_; }
  Index records() const { return strands_.back().record + 1; }
  Index forward_end() const { return strands_[records() - 1].next; }
  bool has_both_strands() const { return strands_.back().reverse; }

  const Strand& strand_at(Index position) const {
    const Strand* strand = &strands_[strand_of_page_[position >> page_bits_]];
    while (strand->next <= position) ++strand;
    return *strand;
  }

  Block window(Index position) const {
    const Block* at = &blocks_[std::uint64_t(position) / kLanes];
    const unsigned shift = 2 * (std::uint64_t(position) % kLanes);
    return {at[0].bases << shift | at[1].bases >> 1 >> (63 - shift),
            at[0].stops << shift | at[1].stops >> 1 >> (63 - shift)};
  }

  const Block& block(Index number) const { return blocks_[number]; }

  unsigned code_at(Index position) const {
    const Block here = window(position);
    return here.stops >> 62 ? kStop : here.bases >> 62;
  }

  // For how many bases two positions read the same.
  Index common_length(Index a, Index b) const {
    for (Index length = 0;; length += kLanes) {
      const Block ours = window(a + length), theirs = window(b + length);
      const std::uint64_t differ = (ours.bases ^ theirs.bases) | ours.stops | theirs.stops;
      if (differ) return length + __builtin_clzll(differ) / 2;
    }
  }

  void prefetch(Index position) const {
    const Block* at = &blocks_[std::uint64_t(position) / kLanes];
    __builtin_prefetch(at), __builtin_prefetch(at + 1);
  }

 private:
  void write(Span<Base> record, bool reverse, Index count, Index position);

  std::vector<Block> blocks_;
  std::vector<Strand> strands_;
  std::vector<std::uint32_t> strand_of_page_;  // few enough pages to stay in the cache
  int page_bits_ = 5;
};

}  // namespace spantig::repeats
