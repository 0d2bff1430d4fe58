#include "repeats/suffix_buckets.hpp"

#include <utility>

#include "base/huge_pages.hpp"
#include "base/newer_instructions.hpp"
#include "base/parallel.hpp"

namespace spantig::repeats {
namespace {

// A part is the suffixes with the same first two bases. Five more bases name a bucket within it.
constexpr Index kLanes = PackedText::kLanes, kParts = 16, kBuckets = 1024;
constexpr unsigned kBucketShift = 64 - 2 * Bucket::kBases;
constexpr Index kBucketsAtOnce = 256, kFetchedSlots = 6, kMinBlocksForThread = 1 << 12;
constexpr Index kPositionsAtOnce = 2048, kLanesAtOnce = 4;
constexpr std::uint64_t kLowBits = 0x5555555555555555;

std::uint64_t lanes_with(std::uint64_t bases, unsigned code) {
  const std::uint64_t differ = bases ^ (code * kLowBits);
  return ~(differ | differ >> 1) & kLowBits;
}

// Calls `visit(begin, end)` for the positions at which suffixes may start, in a range of blocks.
template <class Visit>
void for_each_range(const PackedText& text, Index first, Index last, Visit visit) {
  const auto* strand = &text.strand_at(first * kLanes);
  for (; strand <= &text.strands().back() && strand->begin < last * kLanes; ++strand) {
    const Index end = std::min(strand->begin + strand->length, last * kLanes);
    for (Index at = std::max(strand->begin, first * kLanes); at < end; at += kPositionsAtOnce) {
      visit(at, std::min(end, at + kPositionsAtOnce));
    }
  }
}

bool is_near_a_stop(const PackedText& text, Index begin, Index end) {
  std::uint64_t stops = 0;
  for (Index block = begin / kLanes - 1; block <= end / kLanes + 1; ++block) {
    stops |= text.block(block).stops;
  }
  return stops;
}

Suffix suffix_at(const PackedText& text, Index start) {
  const auto [bases, stops] = text.window(start);
  return {Key(bases, stops), text.code_at(start - 1), start};
}

Index bucket_of(Key key) { return key.bits() >> kBucketShift; }

void count_suffixes(const PackedText& text, Index begin, Index end, Index* sizes) {
  if (end % kLanes || is_near_a_stop(text, begin, end)) {
    for (Index start = begin; start < end; ++start) {
      const Key key = suffix_at(text, start).key;
      sizes[bucket_of(key)] += key.length() > 0;
    }
    return;
  }
  for (Index start = begin; start < end; start += kLanes / 2) {
    const std::uint64_t bases = text.window(start).bases;
    for (Index lane = 0; lane < kLanes / 2; ++lane) ++sizes[bases << 2 * lane >> kBucketShift];
  }
}

// Lists where a part's two bases stand, in bits from the first of `blocks` and from the last
// backwards. Returns how many there are.
Index find_part(const PackedText::Block* blocks, Index count, Index part, std::uint32_t* found) {
  std::uint64_t in_part[kPositionsAtOnce / kLanes];
  for (Index i = 0; i < count; ++i) {
    const std::uint64_t bases = blocks[i].bases, following = bases << 2 | blocks[i + 1].bases >> 62;
    in_part[i] = lanes_with(bases, part / 4) & lanes_with(following, part % 4) & ~blocks[i].stops;
  }
  std::uint32_t* next = found;
  for (Index i = count - 1; i >= 0; --i) {
    std::uint64_t lanes = in_part[i];
    // Writing more than is there spares a branch that could not be foreseen.
    std::uint32_t* const after = next + __builtin_popcountll(lanes);
    do {
      for (int lane = 0; lane < kLanesAtOnce; ++lane, lanes &= lanes - 1) {
        *next++ = 64 * i + 62 - __builtin_ctzll(lanes | std::uint64_t(1) << 63);
      }
    } while (lanes);
    next = after;
  }
  return next - found;
}

// Puts the suffixes of one part at the next slots of their buckets.
void fill_buckets(const PackedText& text, Index begin, Index end, Index part, Suffix** slots) {
  const PackedText::Block* const blocks = &text.block(begin / kLanes);
  std::uint32_t bits[kPositionsAtOnce + kLanesAtOnce];
  const Index count = find_part(blocks, (end - begin + kLanes - 1) / kLanes, part, bits);
  auto put = [=](const Suffix& suffix) {
    Suffix* const place = slots[bucket_of(suffix.key)]++;
    *place = suffix;
    __builtin_prefetch(place + kFetchedSlots, 1);
  };
  if (end % kLanes || is_near_a_stop(text, begin, end)) {
    for (Index i = count - 1; i >= 0; --i) {
      if (begin + bits[i] / 2 < end) put(suffix_at(text, begin + bits[i] / 2));
    }
    return;
  }
  for (Index i = count - 1; i >= 0; --i) {
    const std::uint32_t bit = bits[i] + 62;
    const PackedText::Block* const at = blocks - 1 + bit / 64;
    const std::uint64_t bases = at[0].bases << bit % 64 | at[1].bases >> 1 >> (~bit % 64);
    put({Key(bases << 2, 0), unsigned(bases >> 62), begin + bits[i] / 2});
  }
}

}  // namespace

void for_each_bucket(const PackedText& text, int threads,
                     const std::function<void(Span<Bucket>)>& take) {
  // Each thread fills its own share of every bucket, so a bucket is in the order of the text.
  const Index share = std::max(kMinBlocksForThread, (text.blocks() + threads - 1) / threads);
  auto next = map_batches(text.blocks(), share, threads, [&](Index first, Index last) {
    std::vector<Index> sizes(kParts * kBuckets);
    for_each_range(text, first, last,
                   [&](Index begin, Index end) { count_suffixes(text, begin, end, sizes.data()); });
    return sizes;
  });
  std::vector<Index> bucket_end(kParts * kBuckets);
  for (Index bucket = 0, filled = 0; bucket < kParts * kBuckets; ++bucket) {
    if (bucket % kBuckets == 0) filled = 0;
    for (auto& sizes : next) filled += std::exchange(sizes[bucket], filled);
    bucket_end[bucket] = filled;
  }
  const Index largest_part = *std::max_element(bucket_end.begin(), bucket_end.end());
  auto suffixes = zeros_on_huge_pages<Suffix>(largest_part + kFetchedSlots);

  for (Index part = 0; part < kParts; ++part) {
    map_batches(text.blocks(), share, threads, [&](Index first, Index last) {
      std::vector<Suffix*> slots;
      for (const Index slot : next[first / share]) slots.push_back(&suffixes[slot]);
      for_each_range(text, first, last, [&](Index begin, Index end) {
        with_newer_instructions([&] { fill_buckets(text, begin, end, part, slots.data()); });
      });
      return 0;
    });
    const Index* const end = &bucket_end[part * kBuckets];
    std::vector<Bucket> buckets;
    for (Index bucket = 0, begin = 0; bucket < kBuckets; begin = end[bucket++]) {
      if (begin < end[bucket]) buckets.push_back({&suffixes[begin], end[bucket] - begin});
      if (count_of(buckets) == kBucketsAtOnce) take(buckets), buckets.clear();
    }
    take(buckets);
  }
}

}  // namespace spantig::repeats
