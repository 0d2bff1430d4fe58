// Exact overlaps between reads, found from their walks. Lengths count K-mers.
#pragma once

#include <vector>

#include "graph/read_paths.hpp"

namespace spantig::graph {

// Lists, longest first, the reads that start inside a read and go on past its end.
// Reads that lie wholly inside another are left out.
class Overlaps {
 public:
  struct Cursor {
    Index read;
    Index symbol = 0;   // of the read's walk, in which the other read starts
    Index before = 0;   // the K-mers of the walk before that symbol
    Index entry = -1;   // of the index of starts
    Index other = -1;   // -1 once there are no more
    Index overlap = 0;  // with the other read
  };

  explicit Overlaps(const ThreadedReads& reads);

  bool is_contained(Index read) const { return contained_[read / 2]; }
  Cursor longest(Index read) const;
  void advance(Cursor& cursor) const;

 private:
  template <class Wanted>
  void seek(Cursor& cursor, Wanted wanted) const;
  void index_starts();

  const ThreadedReads& reads_;
  std::vector<bool> contained_;
  std::vector<Index> starts_, first_start_;  // reads by first symbol, offset and falling length
};

// For each read that lies in no other, the longest overlap at each of its two ends, or 0.
std::vector<Index> best_overlaps(const ThreadedReads& reads);

}  // namespace spantig::graph
