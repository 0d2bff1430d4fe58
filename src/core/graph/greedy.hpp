#pragma once

#include <vector>

#include "graph/read_paths.hpp"

namespace spantig::graph {

// What Greedy (Bresler, Bresler and Tse 2013, Algorithm 2) makes of the reads: walks over unitigs,
// each in both directions.
class GreedyTours {
 public:
  explicit GreedyTours(const ThreadedReads& reads);

  // Whether a tour holds these symbols in a row.
  bool traverses(const std::vector<Symbol>& symbols) const;

 private:
  struct Tour {
    std::vector<Symbol> symbols;
    bool circular;
  };

  std::vector<Tour> tours_;
  std::vector<std::vector<std::pair<Index, Index>>> places_;  // of each symbol: a tour, an index
};

}  // namespace spantig::graph
