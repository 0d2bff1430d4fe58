#pragma once

#include "resolve/fragments.hpp"
#include "resolve/oriented_graph.hpp"

namespace spantig::resolve {

// Pairs that fit a walk. A weight is summed over the pair's placements, and is 1 for one with the
// fewest edits and the commonest insert. `exact` counts only placements with the fewest edits.
struct PairWeights {
  std::vector<Index> pair, start;
  std::vector<double> exact, full;
};

// Every placement of every read on a graph. Reads 2i and 2i + 1 are the upstream and downstream
// reads of pair i, which therefore fits only one of a walk's two directions.
class PlacedPairs {
 public:
  struct Placement {
    std::uint32_t read, walk;  // where its nodes begin
    std::int32_t start, end;
    std::uint16_t nodes, extra_edits;
  };
  // A placement with the fewest edits that traverses a node, and where it lies from there.
  struct Touch {
    std::uint32_t read;
    std::int32_t start, end;
  };

  PlacedPairs(const OrientedGraph& graph, const pairs::PackedReads& reads,
              std::vector<Fragments> libraries, int threads);

  const OrientedGraph& graph() const { return graph_; }
  const std::vector<Fragments>& libraries() const { return libraries_; }
  int library(Index read) const { return reads_.library(read); }
  // In the order of the reads.
  const std::vector<Touch>& touches(Node node) const { return touches_[node]; }
  // Whether the read has exactly one placement with the fewest edits.
  bool has_one_place(Index read) const {
    const Span<Placement> all = placements_of(read);
    return all.size() == 1 || (all.size() > 1 && all[1].extra_edits);
  }
  // Visits each node of the read's best placement, with the read's start and end from there.
  template <class Visit>
  void for_each_node(Index read, Visit visit) const {
    for_each_node(placements_of(read)[0], visit);
  }

  // For each library, its reads that lie anywhere.
  std::vector<Index> mapped_reads() const;
  // For each segment, the reads that belong to it alone, and then the same with each read shared
  // out among its best placements.
  std::vector<double> segment_reads() const;
  // The pairs that end after `ends_after` and start before `starts_before`, in order.
  PairWeights weigh(Span<Index> walk, Index ends_after, Index starts_before) const;

 private:
  Span<Placement> placements_of(Index read) const {
    return {placements_.data() + first_[read], first_[read + 1] - first_[read]};
  }
  template <class Visit>
  void for_each_node(const Placement& own, Visit visit) const {
    const Node* walk = &walks_[own.walk];
    std::int32_t start = own.start, end = own.end;
    for (int j = 1; j < own.nodes; ++j) end += graph_.advance(walk[j - 1], walk[j]);
    for (int j = 0; j < own.nodes; ++j) {
      const Index advance = j ? graph_.advance(walk[j - 1], walk[j]) : 0;
      visit(walk[j], start -= advance, end -= advance);
    }
  }
  void index_by_node();

  const OrientedGraph& graph_;
  const pairs::PackedReads& reads_;
  std::vector<Fragments> libraries_;
  std::vector<double> commonest_;
  std::vector<Placement> placements_;
  std::vector<Index> first_;
  Walk walks_;
  std::vector<std::vector<Index>> upstream_;  // placements by their first node, and then by start
  std::vector<std::vector<Touch>> touches_;
};

}  // namespace spantig::resolve
