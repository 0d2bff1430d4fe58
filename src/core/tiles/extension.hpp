#pragma once

#include "tiles/tile_graph.hpp"

namespace spantig::tiles {

// An alignment gains `rate` for each base of the read, and loses 1 for each edit.
struct Tolerance {
  double rate;
  double drop;    // it ends where it has fallen this far below its best
  double margin;  // and is cut back to a fork, unless it beats the other path by this much
};

struct Step {
  Tile tile;
  int end;              // in the read
  bool aligned = true;  // or else a bad stretch of the read was skipped
  std::uint8_t edits = 0;
};

struct Extension {
  std::vector<Step> steps;
  int unused;  // bases of the last tile
  int edits;
  double gain;
  bool diverges;  // the read goes on, and the graph too, but they differ
};

// One strand of a read, in both of the forms in which it is aligned.
struct Query {
  explicit Query(Span<Base> bases) : bases(bases), planes(bases) {}

  Span<Base> bases;
  BitPlanes planes;
};

// The best walk from a place of the graph, for the read from `start` onwards.
Extension extend(const TileGraph& graph, const Query& read, int start, Place place,
                 const Tolerance& tolerance);

}  // namespace spantig::tiles
