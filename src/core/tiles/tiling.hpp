#pragma once

#include "base/read_set.hpp"
#include "tiles/stored_walk.hpp"

namespace spantig::tiles {

// The maximal paths of tiles with no fork. Unitig 2i + 1 is the mirror image of unitig 2i.
struct Unitigs {
  std::vector<std::vector<Tile>> tiles;           // of each even unitig
  std::vector<std::int32_t> unitig_of, index_of;  // for each tile; the index is in the even unitig

  explicit Unitigs(const TileGraph& graph);
  Tile first(Index unitig) const {
    return unitig % 2 ? tiles[unitig / 2].back() ^ 1 : tiles[unitig / 2][0];
  }
  Tile last(Index unitig) const { return first(unitig ^ 1) ^ 1; }
};

struct UnitigRow {
  Index length, bases_of_reads;
  Index end_length, end_bases_of_reads;  // the same for its last few reads' length
  std::array<Index, 4> letters;
};

struct LinkRow {
  Index source, target, support;
};

struct WalkRow {
  Index read, length, edits, diverges;
};

// A tile graph, and the walks of one set of reads through it.
class Tiling {
 public:
  explicit Tiling(TileSizes sizes) : graph(sizes) {}

  // Adds each sequence as a unitig of its own, whatever it repeats.
  void add_apart(Sequences sequences, Span<bool> circular);
  // Numbers are those of describe(), before any of these links.
  void link(Span<LinkRow> links);
  void thread(const ReadSet& reads, const Tolerance& tolerance, int threads);
  // Threads again the reads whose walks have lost a tile or a link.
  void rethread(const ReadSet& reads, const Tolerance& tolerance, int threads);

  // Lets the reads that run off free ends add to the graph, and returns how many there were.
  Index grow_free_ends(const ReadSet& reads, const Tolerance& tolerance, int threads);

  // Removes the links that fewer than `min_reads` reads span well, and the tiles that this frees.
  void drop_unsupported(Index min_reads);
  std::pair<std::vector<UnitigRow>, std::vector<LinkRow>> describe() const;
  // Numbers are those of describe().
  void remove(Span<Index> unitigs, Span<LinkRow> links);
  std::vector<std::int32_t> tile_depths() const;
  std::vector<WalkRow> describe_walks() const;

  TileGraph graph;
  std::vector<std::vector<StoredWalk>> walks;  // of each read

 private:
  Tile free_end_near(Tile tile) const;
  void thread_where(const ReadSet& reads, const Tolerance& tolerance, int threads,
                    const std::function<bool(Index)>& wanted);
};

}  // namespace spantig::tiles
