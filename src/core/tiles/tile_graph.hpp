#pragma once

#include <vector>

#include "align/band.hpp"
#include "tiles/seed_index.hpp"

namespace spantig::tiles {

struct TileSizes {
  int tile;     // bases, 64 at most
  int k;        // of a seed
  int spacing;  // between seeds, on average
  int overlap;  // the least that counts as one
};

// A graph of short stretches of sequence. It holds each part of the genome once, and the copies of
// a long repeat share their tiles: these are the K-mer clusters of Lam, Khalak and Tse (2014).
class TileGraph {
 public:
  explicit TileGraph(TileSizes sizes) : sizes_(sizes), seeds_(sizes.k, sizes.spacing) {}

  const TileSizes& sizes() const { return sizes_; }
  const SeedIndex& seeds() const { return seeds_; }
  Tile count() const { return tiles_.size(); }
  Planes planes(Tile tile) const { return tiles_[tile].planes; }
  align::Block block(Tile tile) const { return {planes(tile), length(tile)}; }
  int length(Tile tile) const { return tiles_[tile].length; }
  // Valid until the graph changes.
  Span<Tile> next(Tile tile) const {
    const Entry& own = tiles_[tile];
    return own.has_forked ? Span<Tile>(forks_[own.next])
                          : Span<Tile>(&own.next, own.next != kNoTile);
  }
  bool is_gone(Tile tile) const { return tiles_[tile].gone; }
  bool has_link(Tile from, Tile to) const;
  void spell(Tile tile, std::vector<Base>& out) const;

  // For so many bases, in so many unitigs.
  void reserve(Index bases, Index unitigs) {
    tiles_.reserve(count() + 2 * (bases / sizes_.tile + unitigs)), seeds_.reserve(bases);
  }
  // Adds a unitig of tiles between two others, either of which may be kNoTile. If `glues`, it stops
  // where the bases begin to repeat themselves, and then returns false.
  bool add_unitig(Tile from, Span<Base> bases, Tile to, bool glues);
  // Whether the bases round a position are a tandem array with a short period. Such an array is
  // kept straight: on a loop of tiles, reads would not agree on the number of turns.
  bool is_in_short_array(Span<Base> bases, int position) const;
  void link(Tile from, Tile to);
  void unlink(Tile from, Tile to);
  void remove(Tile tile);

 private:
  struct Entry {
    Planes planes;
    std::uint8_t length;
    bool gone = false, has_forked = false;
    Tile next = kNoTile;  // or, once it has forked, the number of its list
  };

  Tile add_tile(Span<Base> bases);
  void add_link(Tile from, Tile to);
  bool repeats_from(Span<Base> bases, Tile first, Tile last) const;

  TileSizes sizes_;
  std::vector<Entry> tiles_;
  std::vector<std::vector<Tile>> forks_;
  SeedIndex seeds_;
};

}  // namespace spantig::tiles
