#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::align {

struct Recurrence {
  Index position, distance;
};

// Each word of up to 16 bases that last stood at most `furthest` bases before. A few are missed.
inline std::vector<Recurrence> find_recurrences(Span<Base> bases, int word, Index furthest) {
  constexpr int kSlotBits = 15;
  std::vector<std::pair<std::uint32_t, Index>> latest(1 << kSlotBits, {0, -1});
  std::vector<Recurrence> recurrences;
  const std::uint32_t mask = ~std::uint32_t(0) >> (32 - 2 * word);
  std::uint32_t code = 0;
  for (Index i = 0; i < bases.size(); ++i) {
    code = (code << 2 | code_of(bases[i])) & mask;
    if (i + 1 < word) continue;
    auto& [known, position] = latest[code * 0x9e3779b1 >> (32 - kSlotBits)];
    if (known == code && position >= 0 && i - position <= furthest)
      recurrences.push_back({i + 1 - word, i - position});
    known = code, position = i;
  }
  return recurrences;
}

}  // namespace spantig::align
