#pragma once

#include <unordered_map>

#include "resolve/placed_pairs.hpp"

namespace spantig::resolve {

// The converse of the linkage test. A segment that occurs once has all its reads from one place,
// so the walk through it must go on to every node that those reads, or their mates, show after it.
class RequiredLinks {
 public:
  struct Link {
    Node node;
    Index nearest, furthest;  // by how much it may start after the single-copy node
  };

  // Only libraries whose inserts are within `reach` count.
  RequiredLinks(const PlacedPairs& pairs, Span<bool> single_copy, Index reach)
      : pairs_(pairs), single_copy_(single_copy), reach_(reach) {}

  // None for a node that may be a repeat, and none to a node that the graph cannot reach in time.
  const std::vector<Link>& of(Node node);
  // Whether some walk has `target` start at most `distance` bases after `source` does.
  bool reaches(Node source, Node target, Index distance);

 private:
  std::vector<Link> collect(Node node);
  std::unordered_map<Node, Index> shortest_distances(Node source) const;

  const PlacedPairs& pairs_;
  Span<bool> single_copy_;
  Index reach_;
  std::unordered_map<Node, std::vector<Link>> links_;
  std::unordered_map<Node, std::unordered_map<Node, Index>> distances_;
};

}  // namespace spantig::resolve
