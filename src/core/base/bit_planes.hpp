#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig {

// Bases side by side in two words: the low and the high bits of their codes, the first lowest.
struct Planes {
  std::uint64_t low, high;
};

// The lowest bit of each byte.
inline std::uint64_t gathered(std::uint64_t word) {
  return (word & kEachByte) * 0x0102040810204080 >> 56;
}

inline Planes planes_of_64(const Base* bases) {
  Planes planes{0, 0};
  for (int at = 0; at < 64; at += 8) {
    const std::uint64_t word = load_word(bases + at);
    planes.low |= gathered(word >> 1) << at, planes.high |= gathered(word >> 2) << at;
  }
  return planes;
}

// A sequence in that form, so that many bases are compared or sifted at once. N counts as G.
class BitPlanes {
 public:
  static constexpr int kWidth = 57;  // bases that `at` gives, at least
  static constexpr int kReach = 64;  // of positions beyond either end, where all is A

  explicit BitPlanes(Span<Base> bases)
      : stride_(bases.size() / 8 + 3 * kReach / 8 + 1), bytes_(2 * stride_) {
    std::uint8_t *low = &bytes_[kReach / 8], *high = low + stride_;
    for (Index at = 0; at < bases.size(); at += 8) {
      std::uint64_t word = 0;
      if (at + 8 <= bases.size())
        word = load_word(&bases[at]);
      else
        std::memcpy(&word, &bases[at], bases.size() - at);
      *low++ = gathered(word >> 1), *high++ = gathered(word >> 2);
    }
  }

  Planes at(Index position) const {
    const std::uint8_t* low = &bytes_[(position + kReach) >> 3];
    const int shift = (position + kReach) & 7;
    return {load_word(low) >> shift, load_word(low + stride_) >> shift};
  }

 private:
  Index stride_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace spantig
