#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::refine {

// A moving window of the draft in BAM's codes, so that reads are compared as they are stored. N has
// the code of "=", and so differs from every base.
class DraftCodes {
 public:
  explicit DraftCodes(Span<Base> draft) : draft_(draft) {}

  void cover(Index start, Index end) {
    if (start >= start_ && end <= end_) return;
    start_ = start, end_ = std::min(draft_.size(), end + kAhead);
    const Index pairs = (end_ - start_) / 2;
    codes_.resize(pairs + 1 + 8);
    const Base* bases = draft_.begin() + start_;
    std::uint8_t* codes = codes_.data();
    for (Index i = 0; i < pairs; ++i) codes[i] = code(bases[2 * i]) << 4 | code(bases[2 * i + 1]);
    codes[pairs] = code(draft_[end_ - 1]) << 4;
  }

  // As BamRecord::codes_from, for a place that is covered.
  std::uint64_t codes_from(Index place) const {
    std::uint64_t word;
    std::memcpy(&word, &codes_[(place - start_) >> 1], 8);
    return __builtin_bswap64(word) << 4 * ((place - start_) & 1);
  }

 private:
  static constexpr Index kAhead = 1 << 14;

  static std::uint8_t code(Base base) {
    return (base == 'A') | (base == 'C') << 1 | (base == 'G') << 2 | (base == 'T') << 3;
  }

  Span<Base> draft_;
  Index start_ = 0, end_ = 0;
  std::vector<std::uint8_t> codes_;
};

}  // namespace spantig::refine
