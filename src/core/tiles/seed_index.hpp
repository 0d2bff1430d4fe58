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
  SeedIndex(int k, int spacing)
      : k_(k), threshold_(~std::uint64_t(0) / spacing), heads_(1024, -1) {}

  // Visits the sampled K-mers in [begin, end), for as long as `visit` returns true.
  template <class Visit>
  void scan(Span<Base> bases, int begin, int end, Visit visit) const {
    const std::uint64_t mask = (std::uint64_t(1) << 2 * k_) - 1;
    std::uint64_t forward = 0, reverse = 0;
    for (int i = begin, called = 0; i < end; ++i) {
      const std::uint64_t code = code_of(bases[i]);
      forward = (forward << 2 | code) & mask;
      reverse = reverse >> 2 | (code ^ 2) << 2 * (k_ - 1);
      if ((called = bases[i] == 'N' ? 0 : called + 1) < k_) continue;
      const std::uint64_t hash = (std::min(forward, reverse) + 1) * 0x9e3779b97f4a7c15;
      if (hash <= threshold_ && !visit(Seed{hash, i + 1 - k_, reverse < forward})) return;
    }
  }

  void add(Span<Base> bases, Tile tile);
  void find(Seed seed, std::vector<Place>& places) const;

 private:
  struct Entry {
    std::uint64_t hash;
    std::int32_t earlier;  // in the same bucket
    Tile tile;
    std::uint8_t offset, mirror_offset;
  };

  std::size_t bucket(std::uint64_t hash) const { return mix(hash) & (heads_.size() - 1); }

  int k_;
  std::uint64_t threshold_;
  std::vector<std::int32_t> heads_;
  std::vector<Entry> entries_;
};

}  // namespace spantig::tiles
