#include "repeats/suffix_order.hpp"

#include <memory>
#include <numeric>
#include <utility>

#include "base/parallel.hpp"
#include "repeats/ties.hpp"

namespace spantig::repeats {
namespace {

// A part is the suffixes with the same first two bases. Five more bases name a bucket within it.
constexpr Index kParts = 16, kBuckets = 1024;
constexpr unsigned kBucketShift = 50;
constexpr Index kFewSuffixes = 24, kInCacheLine = 4, kMinBlocksForThread = 1 << 12;
constexpr std::uint64_t kLowBits = 0x5555555555555555;

std::uint64_t lanes_with(std::uint64_t bases, unsigned code) {
  const std::uint64_t differ = bases ^ (code * kLowBits);
  return ~(differ | differ >> 1) & kLowBits;
}

// Visits the suffixes that start in a range of blocks, in the lanes that `wanted` picks.
template <class Wanted, class Visit>
void scan_blocks(const PackedText& text, Index first, Index last, Wanted wanted, Visit visit) {
  constexpr Index kLanes = PackedText::kLanes;
  for (Index begin = std::max<Index>(first, 1) * kLanes; begin < last * kLanes; begin += kLanes) {
    const auto& strand = text.strand_at(begin);
    const Index left = std::max<Index>(0, strand.begin + strand.length - begin);
    std::uint64_t lanes = wanted(begin) & ~text.window(begin).stops;
    if (left < kLanes) lanes &= ~(~std::uint64_t(0) >> 2 * left);
    const auto here = text.window(begin - 1), next = text.window(begin - 1 + kLanes);
    const bool near_stop = here.stops | next.stops;
    while (lanes) {
      const unsigned shift = __builtin_clzll(lanes) - 1;
      lanes ^= std::uint64_t(1) << (62 - shift);
      const std::uint64_t start = begin + shift / 2;
      const std::uint64_t bases = here.bases << shift | next.bases >> 1 >> (63 - shift);
      if (near_stop) {
        const Key key(bases << 2, text.window(start).stops);
        visit(Suffix{key, text.code_at(start - 1), start});
      } else {
        visit(Suffix{Key(bases << 2, 0), bases >> 62, start});
      }
    }
  }
}

// A stable radix sort that leaves only neighbours out of order, by fewer than kFewSuffixes places.
void sort_roughly(Suffix* suffixes, Index count, std::vector<Suffix>& scratch) {
  std::uint64_t varying = 0;
  for (Index i = 0; i < count; ++i) varying |= suffixes[i].key.bits() ^ suffixes[0].key.bits();
  if (!varying) return;
  const int top = 64 - __builtin_clzll(varying);
  const int bits = std::min({top, 14, 65 - __builtin_clzll(count)});
  auto digit = [&](const Suffix& suffix) {
    return suffix.key.bits() >> (top - bits) & ((1u << bits) - 1);
  };

  std::vector<Index> next((1 << bits) + 1);
  for (Index i = 0; i < count; ++i) ++next[digit(suffixes[i]) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  scratch.assign(suffixes, suffixes + count);
  for (const Suffix& suffix : scratch) suffixes[next[digit(suffix)]++] = suffix;
  for (Index bin = 0, begin = 0; begin < count; begin = next[bin++]) {
    if (next[bin] - begin > kFewSuffixes)
      sort_roughly(suffixes + begin, next[bin] - begin, scratch);
  }
}

void sort_by_key(Suffix* suffixes, Index count, std::vector<Suffix>& scratch) {
  if (count > kFewSuffixes) sort_roughly(suffixes, count, scratch);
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

}  // namespace

void for_each_sorted_part(const PackedText& text, int threads,
                          const std::function<void(Span<Suffix>)>& take) {
  // Each thread fills its own share of every bucket, so a bucket is in the order of the text.
  const Index share = std::max(kMinBlocksForThread, (text.blocks() + threads - 1) / threads);
  auto next = map_batches(text.blocks(), share, threads, [&](Index first, Index last) {
    std::vector<Index> sizes(kParts * kBuckets);
    auto count = [&](const Suffix& suffix) { ++sizes[suffix.key.bits() >> kBucketShift]; };
    scan_blocks(text, first, last, [](Index) { return kLowBits; }, count);
    return sizes;
  });
  std::vector<Index> bucket_end(kParts * kBuckets);
  for (Index bucket = 0, filled = 0; bucket < kParts * kBuckets; ++bucket) {
    if (bucket % kBuckets == 0) filled = 0;
    for (auto& sizes : next) filled += std::exchange(sizes[bucket], filled);
    bucket_end[bucket] = filled;
  }
  const Index largest_part = *std::max_element(bucket_end.begin(), bucket_end.end());
  const std::unique_ptr<Suffix[]> suffixes(new Suffix[largest_part + kInCacheLine]);
  threads = std::min<Index>(threads, count_of(next));

  for (Index part = 0; part < kParts; ++part) {
    auto in_part = [&](Index begin) {
      return lanes_with(text.window(begin).bases, part / 4) &
             lanes_with(text.window(begin + 1).bases, part % 4);
    };
    map_batches(text.blocks(), share, threads, [&](Index first, Index last) {
      Index* const slot = next[first / share].data();
      scan_blocks(text, first, last, in_part, [&](const Suffix& suffix) {
        Suffix* const place = &suffixes[slot[suffix.key.bits() >> kBucketShift]++];
        *place = suffix;
        __builtin_prefetch(place + kInCacheLine, 1);
      });
      return 0;
    });
    const Index* const end = &bucket_end[part * kBuckets];
    map_batches(kBuckets, 16, threads, [&](Index first, Index last) {
      std::vector<Suffix> scratch;
      for (Index bucket = first; bucket < last; ++bucket) {
        const Index begin = bucket ? end[bucket - 1] : 0;
        sort_by_key(suffixes.get() + begin, end[bucket] - begin, scratch);
        break_ties(text, suffixes.get() + begin, end[bucket] - begin);
      }
      return 0;
    });
    take({suffixes.get(), end[kBuckets - 1]});
  }
}

}  // namespace spantig::repeats
