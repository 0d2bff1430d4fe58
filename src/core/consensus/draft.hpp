#pragma once

#include "consensus/thresholds.hpp"
#include "tiles/tiling.hpp"

namespace spantig::consensus {

// The sequence of an even unitig of tiles, which consensus may change.
struct DraftUnitig {
  std::vector<Base> bases;
  std::vector<int> tile_starts;  // and the end of the last
  std::vector<int> changed;      // where the last round of consensus made edits, in order
  bool is_polished = false;
};

// A read's traversal of tiles [first, last) of a unitig, numbered along the even unitig.
struct Visit {
  int unitig, first, last;
  int read_begin, read_end;
};

// A walk, over unitigs. Its ends are those that can be trusted.
struct Route {
  Index read;
  std::vector<Visit> visits;
  int unused_front, unused_back;
};

// The aligned part of a visit, oriented along the even unitig.
struct Stretch {
  int route, visit, first_tile;
  int unused_low, unused_high;
  bool reverse, tied, repeated;
  int unitig_below = -1, unitig_above = -1;  // into which the oriented read continues, aligned
  int last_tile = 0;                         // past the end
  std::vector<int> marks = {};

  // Where a tile starts in the oriented read. That is kept only for the first, for the one past the
  // end, and for those at which a pileup may start or stop.
  int mark(int tile) const {
    return tile == last_tile ? marks.back() : marks[marked_up_to(tile) - marked_up_to(first_tile)];
  }
  static int marked_up_to(int tile) { return (tile + kTilesBeside) / (2 * kTilesBeside); }
  static_assert(kTilesInPane % (2 * kTilesBeside) == 0);
};

struct StretchRow {
  Index unitig, route, start, end;
};

struct VisitRow {
  Index route, read, unitig, read_begin, read_end, is_whole;
  Index start, end;  // in the unitig, as the read traverses it
};

// What is left of a tiling once its graph is settled: sequences, and the reads' paths through them.
struct Draft {
  std::vector<DraftUnitig> unitigs;
  std::vector<Route> routes;
  std::vector<std::vector<Stretch>> stretches;  // in each even unitig

  Draft(const tiles::Tiling& tiling, const ReadSet& reads);

  // The bases of the even unitig that a visit covers.
  std::pair<int, int> range_of(const Route& route, Index visit) const;
  std::vector<VisitRow> describe() const;
  std::vector<StretchRow> describe_stretches() const;
  // Replaces as many bases of an even unitig, going on from its start if they pass its end.
  void overwrite(Index unitig, Index start, Span<Base> bases);
  // Sends a route through other unitigs, between the same first and last.
  void reroute(Index route, Span<Index> path);
  // These reads no longer vote, and consensus looks again at the bases that they covered.
  void silence(Span<bool> reads);
  // Keeps only its visits [first, last).
  void shorten(Index route, Index first, Index last);

 private:
  void renumber_visits(Index route, const std::vector<Visit>& before,
                       const std::vector<int>& moved_to);
  void add_route(const tiles::Unitigs& layout, const tiles::Walk& walk, Index read,
                 int read_length);
};

}  // namespace spantig::consensus
