#pragma once

#include <functional>

#include "tiles/extension.hpp"

namespace spantig::tiles {

struct WalkHeader {
  int begin;
  int unused_front = 0, unused_back = 0;  // bases of the first and the last tile
  bool diverges_front = false, diverges_back = false;
  int edits = 0;
  double gain = 0;
  bool tied = false;      // it fits as well somewhere else
  bool repeated = false;  // or nearly so, which a read's errors can decide
};

// A stretch of a read, as a walk over tiles.
struct Walk : WalkHeader {
  std::vector<Step> steps;

  const WalkHeader& header() const { return *this; }
  int end() const { return steps.back().end; }
  int length() const { return end() - begin; }
  int begin_of(Index step) const { return step ? steps[step - 1].end : begin; }
  Walk part(Index first, Index last) const;
  // The last tile before a read diverges may be its own only in part.
  Walk trusted() const;
};

using Walks = std::vector<Walk>;

// Whether to try the other copies of a repeat even once a few seeds have settled on one. A seed
// across two tiles is in no index, so each copy lacks some that the others have.
enum class Copies { kUntilSettled, kAll };

// The best walks for a read, in its order. None overlaps another, and a chimera has several.
Walks thread_read(const TileGraph& graph, Span<Base> read, const Tolerance& tolerance,
                  Copies copies = Copies::kUntilSettled);

// Joins two walks in a row if one path of about the right length leads from one to the other, and
// `allows` takes its tiles.
void skip_gaps(const TileGraph& graph, Span<Base> read, Walks& walks,
               const std::function<bool(const std::vector<Tile>&)>& allows);

}  // namespace spantig::tiles
