#pragma once

#include <vector>

#include "base/dna.hpp"
#include "polish/thresholds.hpp"

namespace spantig::polish {

constexpr int kPlainContexts = 1024, kMotifWidth = 2 * kMotifReach + 1;

// The context of a base, on the strand that was read: the first motif that it stands in, or else
// the five bases about it. Motifs are numbered after those.
class Contexts {
 public:
  // A motif is kMotifWidth sets of codes, a bit for each, with the miscalled base in the middle.
  explicit Contexts(Span<std::uint8_t> motifs) : tests_(motifs.size() / kMotifWidth) {
    for (Index number = 0; number < count_of(tests_); ++number) {
      const std::uint8_t* middle = &motifs[number * kMotifWidth + kMotifReach];
      for (int offset = -kMotifReach; offset <= kMotifReach; ++offset) {
        if (std::abs(offset) > 2 && middle[offset] != 15)
          tests_[number].emplace_back(offset, middle[offset]);
      }
      for (int word = 0; word < kPlainContexts; ++word) {
        bool fits = true;
        for (int i = 0; i < 5; ++i) fits &= middle[2 - i] >> (word >> 2 * i & 3) & 1;
        if (fits) possible_[word] |= std::uint64_t(1) << number;
      }
    }
  }

  int size() const { return kPlainContexts + tests_.size(); }

  // Of `count` bases, which have kMotifReach more on each side.
  void along(const Base* bases, Index count, std::vector<std::uint16_t>& contexts) const {
    contexts.resize(count);
    unsigned word = 0;
    for (Index at = -4; at < count; ++at) {
      word = (word << 2 | code_of(bases[at + 2])) % kPlainContexts;
      if (at >= 0) contexts[at] = possible_[word] ? motif_at(bases + at, word) : word;
    }
  }

 private:
  unsigned motif_at(const Base* base, unsigned word) const {
    for (std::uint64_t rest = possible_[word]; rest; rest &= rest - 1) {
      const int number = __builtin_ctzll(rest);
      auto fits = [&](auto test) { return test.second >> code_of(base[test.first]) & 1; };
      if (std::all_of(tests_[number].begin(), tests_[number].end(), fits))
        return kPlainContexts + number;
    }
    return word;
  }

  std::vector<std::vector<std::pair<int, int>>> tests_;  // of the bases beyond those five
  std::array<std::uint64_t, kPlainContexts> possible_{};
};

// A short homopolymer has the context of its first base. A longer one counts as a single base.
inline int homopolymer_context(const Base* first, int length, int of_first) {
  if (length <= kShortHomopolymer) return of_first;
  int word = 0;
  for (const int at : {-2, -1, 0, length, length + 1}) word = word << 2 | code_of(first[at]);
  return word;
}

}  // namespace spantig::polish
