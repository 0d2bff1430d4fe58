#pragma once

#include <vector>

#include "base/dna.hpp"

namespace spantig::resolve {

// A segment read in one direction: twice its number, plus one if reversed.
using Node = std::int32_t;
using Walk = std::vector<Node>;
// Stands before or after a walk, where a molecule ends.
constexpr Node kMoleculeEnd = -1;

struct ContigLink {
  Index source, target, overlap;
};

// Segments in both directions. The links must include their mirror images.
class OrientedGraph {
 public:
  struct Step {
    Node node;
    Index overlap;
  };

  OrientedGraph(Sequences segments, Span<ContigLink> links)
      : texts_(2 * segments.size()), steps_(texts_.size()), shared_(texts_.size()) {
    for (Index i = 0; i < segments.size(); ++i) {
      auto& turned = texts_[2 * i + 1] = texts_[2 * i] = {segments[i].begin(), segments[i].end()};
      reverse_complement(turned.data(), turned.data() + turned.size());
    }
    for (const auto& [source, target, overlap] : links) {
      steps_[source].push_back({Node(target), overlap});
      shared_[source] = std::max(shared_[source], overlap);
    }
  }

  Index nodes() const { return count_of(texts_); }
  Span<Base> text(Node node) const { return texts_[node]; }
  Index length(Node node) const { return count_of(texts_[node]); }
  const std::vector<Step>& steps(Node node) const { return steps_[node]; }

  // How far after the start of `source` its successor `target` starts.
  Index advance(Node source, Node target) const {
    for (const Step& step : steps_[source]) {
      if (step.node == target) return length(source) - step.overlap;
    }
    return length(source);
  }

  // A read belongs to a node alone if it ends after `own_start` and starts before `own_end`.
  Index own_start(Node node) const { return shared_[node ^ 1]; }
  Index own_end(Node node) const { return length(node) - shared_[node]; }

 private:
  std::vector<std::vector<Base>> texts_;
  std::vector<std::vector<Step>> steps_;
  std::vector<Index> shared_;  // the longest overlap at each node's end
};

}  // namespace spantig::resolve
