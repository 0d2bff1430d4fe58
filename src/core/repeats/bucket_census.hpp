#pragma once

#include "repeats/census.hpp"
#include "repeats/key_sort.hpp"
#include "repeats/suffix_buckets.hpp"

namespace spantig::repeats {

// The forward suffixes of one record that share a bucket's bases, or one that is shorter than
// those.
struct Branch {
  Index record;
  Key first;
  Tally tally;
};

// Counts the repeats from Bucket::kBases to below Key::kBases, which are nearly all nodes of the
// suffix tree. A walk would guess wrong at every other node, and this does not branch.
class BucketCensus {
 public:
  explicit BucketCensus(const PackedText& text) : text_(text) {}

  // Takes a bucket that is sorted by key, and adds its branches in their order.
  void count(Bucket bucket, KeySorter& sorter, std::vector<Branch>& branches);
  // What was counted since the last call.
  Census take();

 private:
  // Of the suffixes that follow each base, which Census::join takes away from those of all.
  using ByBase = double __attribute__((vector_size(32)));
  struct alignas(32) Sums {
    ByBase same_pairs, same_triples;
    double pairs, triples;
  };
  struct alignas(32) Following {
    ByBase after;
  };

  Tally count_branch(const Suffix* suffixes, Index count);

  const PackedText& text_;
  std::vector<Suffix> forward_;
  std::vector<Following> so_far_;
  std::vector<std::uint8_t> depths_;
  std::vector<Index> node_starts_;
  std::array<Sums, Key::kBases + 1> sums_{};
};

}  // namespace spantig::repeats
