#include "repeats/key_sort.hpp"

#include "base/newer_instructions.hpp"

namespace spantig::repeats {
namespace {

constexpr Index kFewSuffixes = 16;
constexpr int kMaxBitsAtOnce = 22;

}  // namespace

// Leaves only neighbours out of order, by kFewSuffixes places at most.
void KeySorter::roughly_by_key(Suffix* suffixes, Index count) {
  std::uint64_t varying = 0;
  for (Index i = 0; i < count; ++i) varying |= suffixes[i].key.bits() ^ suffixes[0].key.bits();
  if (!varying) return;
  const int top = 64 - __builtin_clzll(varying);
  const int bits = std::min(
      {top, kMaxBitsAtOnce, 2 * (63 - __builtin_clzll(count)), 71 - __builtin_clzll(count)});
  auto sorted_bits = [shift = top - bits](const Suffix& suffix) {
    return suffix.key.bits() >> shift;
  };
  with_newer_instructions([&] { by_number(suffixes, count, bits, sorted_bits); });
  // Any longer run of equal bits holds two suffixes of this stride.
  constexpr Index kStride = kFewSuffixes / 2;
  for (Index at = 0; at + kStride < count; at += kStride) {
    const std::uint64_t same = sorted_bits(suffixes[at]);
    if (sorted_bits(suffixes[at + kStride]) != same) continue;
    Index begin = at, end = at + kStride;
    while (begin > 0 && sorted_bits(suffixes[begin - 1]) == same) --begin;
    while (end < count && sorted_bits(suffixes[end]) == same) ++end;
    at = end - kStride;
    if (end - begin > kFewSuffixes) roughly_by_key(suffixes + begin, end - begin);
  }
}

void KeySorter::by_key(Suffix* suffixes, Index count) {
  if (count > kFewSuffixes) roughly_by_key(suffixes, count);
  for (Index i = 1; i < count; ++i) {
    if (suffixes[i - 1].key.bits() <= suffixes[i].key.bits()) continue;
    const Suffix moved = suffixes[i];
    Index to = i;
    for (; to > 0 && suffixes[to - 1].key.bits() > moved.key.bits(); --to) {
      suffixes[to] = suffixes[to - 1];
    }
    suffixes[to] = moved;
  }
}

}  // namespace spantig::repeats
