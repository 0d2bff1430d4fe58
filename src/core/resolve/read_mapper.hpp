#pragma once

#include "pairs/packed_reads.hpp"
#include "resolve/graph_seeds.hpp"
#include "resolve/thresholds.hpp"

namespace spantig::resolve {

// A read on the shortest walk that holds it, from `start` in its first node to `end` in its last.
struct Mapping {
  Walk walk;
  Index start, end;
  int edits;
};

// Finds every placement of a read that is within one edit of its best. One for each thread.
class ReadMapper {
 public:
  ReadMapper(const OrientedGraph& graph, const GraphSeeds& seeds) : graph_(graph), seeds_(seeds) {}

  // The best come first.
  const std::vector<Mapping>& map(const pairs::StrandedRead& read);

  // What it costs to leave the end of a read out, and to leave all of it out.
  static int clip_edits(Index bases) { return kClipEdits + bases / kClippedBasesPerEdit; }
  static int unmapped_edits(Index bases) { return kUnmappedEdits + clip_edits(bases); }

 private:
  // An alignment from a seed to one end of the read, or to where it is clipped.
  struct Arm {
    Walk walk;
    Index end, clipped;
    int edits;
  };

  void grow_seed(Node node, Index start, Index in_read);
  void grow_arms(Span<Base> read, Index in_read, Node node, Index at, std::vector<Arm>& arms);
  void follow(Span<Base> read, Index in_read, Index at, int edits, std::vector<Arm>& arms);
  void add(const Arm& left, const Arm& right);

  const OrientedGraph& graph_;
  const GraphSeeds& seeds_;
  std::vector<Base> forward_, reverse_;
  std::vector<Mapping> found_;
  std::vector<Arm> lefts_, rights_;
  std::vector<std::pair<Node, Index>> tried_;  // diagonals whose seeds would find nothing new
  Walk walk_;
  int max_edits_ = 0, max_in_arm_ = 0;
  Index steps_left_ = 0;
};

}  // namespace spantig::resolve
