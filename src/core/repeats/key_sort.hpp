#pragma once

#include <algorithm>
#include <numeric>

#include "repeats/suffix.hpp"

namespace spantig::repeats {

// Stable sorts of suffixes, with the room that they need.
class KeySorter {
 public:
  void by_key(Suffix* suffixes, Index count);

  // By the low `bits` of number(suffix), as two digits of a radix sort, which never branches.
  template <class Number>
  void by_number(Suffix* suffixes, Index count, int bits, Number number) {
    const int digit_bits = (bits + 1) / 2;
    const Index bins = Index(1) << digit_bits;
    auto low = [=](const Suffix& suffix) { return number(suffix) & (bins - 1); };
    auto high = [=](const Suffix& suffix) { return number(suffix) >> digit_bits & (bins - 1); };
    next_.assign(2 * bins, 0);
    std::uint32_t *const next_low = next_.data(), *const next_high = next_low + bins;
    for (Index i = 0; i < count; ++i) ++next_low[low(suffixes[i])], ++next_high[high(suffixes[i])];
    std::exclusive_scan(next_low, next_low + bins, next_low, 0u);
    std::exclusive_scan(next_high, next_high + bins, next_high, 0u);
    if (count_of(spare_) < count) spare_.resize(count);
    Suffix* const spare = spare_.data();
    for (Index i = 0; i < count; ++i) spare[next_low[low(suffixes[i])]++] = suffixes[i];
    for (Index i = 0; i < count; ++i) suffixes[next_high[high(spare[i])]++] = spare[i];
  }

 private:
  void roughly_by_key(Suffix* suffixes, Index count);

  std::vector<Suffix> spare_;
  std::vector<std::uint32_t> next_;
};

}  // namespace spantig::repeats
