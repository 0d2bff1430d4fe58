#pragma once

#include "base/bit_planes.hpp"
#include "base/hash.hpp"
#include "base/newer_instructions.hpp"

namespace spantig::sample {

struct Word {
  std::uint64_t hash;  // the same on both strands
  int position;
  bool reversed;
};

inline std::uint64_t reversed_bits(std::uint64_t x) {
  x = (x >> 1 & 0x5555555555555555) | (x & 0x5555555555555555) << 1;
  x = (x >> 2 & 0x3333333333333333) | (x & 0x3333333333333333) << 2;
  return __builtin_bswap64((x >> 4 & 0x0f0f0f0f0f0f0f0f) | (x & 0x0f0f0f0f0f0f0f0f) << 4);
}

// Visits one in 2^`tests` of a read's words, the same ones on either strand. Each test is the
// parity of four of a word's bits, so all the words in a machine word are sifted together.
// `k` is from 2 * `tests` + 2 to 25.
template <class Visit>
void for_each_word(Span<Base> bases, int k, int tests, Visit visit) {
  with_newer_instructions([&] {
    const BitPlanes planes(bases);
    const std::uint64_t mask = (std::uint64_t(1) << k) - 1;
    const Index words = bases.size() - k + 1, stride = BitPlanes::kWidth - k + 1;
    for (Index first = 0; first < words; first += stride) {
      const auto [low, high] = planes.at(first);
      std::uint64_t chosen = (std::uint64_t(1) << std::min(stride, words - first)) - 1;
      for (int i = 0; i < tests; ++i)
        chosen &= (high >> i) ^ (high >> (k - 1 - i)) ^ (low >> (i + 1)) ^ (low >> (k - 2 - i));
      const std::uint64_t turned_low = reversed_bits(low), turned_high = ~reversed_bits(high);
      for (; chosen; chosen &= chosen - 1) {
        const int at = __builtin_ctzll(chosen), back = 64 - k - at;
        const std::uint64_t forward = (low >> at & mask) << 32 | (high >> at & mask);
        const std::uint64_t reverse =
            (turned_low >> back & mask) << 32 | (turned_high >> back & mask);
        visit(Word{mix(std::min(forward, reverse) + 1), int(first + at), reverse < forward});
      }
    }
  });
}

}  // namespace spantig::sample
