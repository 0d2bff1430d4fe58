#pragma once

#include <optional>

#include "resolve/linkage_test.hpp"
#include "resolve/required_links.hpp"

namespace spantig::resolve {

// A joint is a walk that spans `reach` bases, and would not without its first or its last node. No
// pair reaches over one. A pathlet runs from one joint to the next, and includes both.
struct PathletSearch {
  Index reach;
  Span<Index> max_copies;  // for each segment
  Span<bool> anchors;      // the segments at which a tangle ends
  Walk ports, tips;        // the anchors' nodes that lead in, and the nodes that nothing leads to
  // If there are any, each stretch of a pathlet that is within `known_reach` must be part of one.
  std::vector<Walk> known;
  Index known_reach;
  Index max_steps;
};

// All that can be reached from a port or a tip. One that nothing continues has kMoleculeEnd last.
// There is no result if the search takes too many steps.
std::optional<std::vector<Walk>> find_pathlets(const OrientedGraph& graph, LinkageTest& test,
                                               RequiredLinks& required,
                                               const PathletSearch& search);

}  // namespace spantig::resolve
