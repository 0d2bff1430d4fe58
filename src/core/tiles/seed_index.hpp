#pragma once

#include <vector>

#include "base/dna.hpp"
#include "base/hash.hpp"

namespace spantig::tiles {

// An even number is a tile as it was added, and the next one is its reverse complement.
using Tile = std::int32_t;
constexpr Tile kNoTile = -1;

struct Seed {
  std::uint64_t hash;
  int position;
  bool reversed;
};

// Where a seed starts, on the tile's strand that reads as the seed does.
struct Place {
  Tile tile;
  int offset;
};

// The places of a sample of the K-mers in tiles.
class SeedIndex {
 public:
  SeedIndex(int k, int spacing) : k_(k), threshold_(~std::uint64_t(0) / spacing), entries_(1024) {}

  // Visits the sampled K-mers in [begin, end), for as long as `visit` returns true. They are found
  // in growing batches, with no branch to mispredict, while their entries are fetched.
  template <class Visit>
  void scan(Span<Base> bases, int begin, int end, Visit visit) const {
    constexpr int kMaxBatch = 256;
    const std::uint64_t mask = (std::uint64_t(1) << 2 * k_) - 1, threshold = threshold_;
    const int k = k_, shift = 2 * (k - 1);
    std::uint64_t forward = 0, reverse = 0;
    Seed seeds[kMaxBatch + 1];
    for (int i = begin, called = 0, batch = 56; i < end; batch = std::min(2 * batch, kMaxBatch)) {
      int count = 0;
      for (const int last = std::min(end, i + batch); i < last; ++i) {
        const std::uint64_t code = code_of(bases[i]);
        forward = (forward << 2 | code) & mask;
        reverse = reverse >> 2 | (code ^ 2) << shift;
        called = bases[i] == 'N' ? 0 : called + 1;
        const std::uint64_t hash = (std::min(forward, reverse) + 1) * 0x9e3779b97f4a7c15;
        seeds[count] = {hash, i + 1 - k, reverse < forward};
        count += (hash <= threshold) & (called >= k);
      }
      for (int n = 0; n < count; ++n) __builtin_prefetch(&entries_[first_slot(key_of(seeds[n]))]);
      for (int n = 0; n < count; ++n) {
        if (!visit(seeds[n])) return;
      }
    }
  }

  // For about so many more bases.
  void reserve(Index bases);
  void add(Span<Base> bases, Tile tile);
  // The latest first.
  void find(Seed seed, std::vector<Place>& places) const;

 private:
  struct Key {
    std::uint32_t spread;  // over the table
    std::uint16_t check;
  };
  struct Entry {
    std::uint32_t spread;
    Tile tile = kNoTile;
    std::uint16_t check;
    std::uint8_t offset, mirror_offset;
  };

  static Key key_of(Seed seed) {
    const std::uint64_t bits = mix(seed.hash);
    return {std::uint32_t(bits >> 32), std::uint16_t(bits)};
  }
  std::size_t first_slot(Key key) const {
    return key.spread * std::uint64_t(entries_.size()) >> 32;
  }
  std::size_t after(std::size_t slot) const { return slot + 1 < entries_.size() ? slot + 1 : 0; }
  void resize(std::size_t slots);

  int k_;
  std::uint64_t threshold_;
  std::vector<Entry> entries_;  // each in the first free slot from its own
  std::size_t filled_ = 0;
};

}  // namespace spantig::tiles
