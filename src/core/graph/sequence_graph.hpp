#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "graph/greedy.hpp"
#include "graph/read_paths.hpp"

namespace spantig::graph {

// The limit of an edge that the genome may traverse any number of times.
constexpr Index kUnlimited = Index(1) << 40;

// What is known of the paths through a node. Rows are in-edges and columns are out-edges.
struct Crossing {
  std::vector<Index> in_limits, out_limits;
  std::vector<Index> bridged;  // the traversals that reads prove for each pair, row by row
  std::vector<Index> in_edges, out_edges;
  std::vector<Index> u_turns;  // for each row, the column that is its own mirror image, or -1
  bool may_end;                // whether a traversal may stop or start in the node
};

struct NodeRow {
  Index length, mirror, multiplicity, reversed;
};

struct EdgeRow {
  Index source, target, overlap, mirror, multiplicity, bridges_target;
};

struct XNodeRow {
  Index node, length, every_edge_bridged;
};

// A node in which a read can start, and the edge by which it then leaves, or -1.
struct Placement {
  Index read, node, start, exit;
};

// The sequence graph of Bresler, Bresler and Tse (2013), with unitigs for letters. It holds both
// directions of all sequence, and callers keep it symmetric by treating mirror images alike. It
// only does surgery: which surgery the reads justify is decided in Python.
class SequenceGraph {
 public:
  explicit SequenceGraph(std::shared_ptr<const ThreadedReads> reads);

  // The X-nodes that are new since the last call, or since set_limits().
  std::vector<XNodeRow> take_new_x_nodes();
  Crossing crossing(Index node) const;
  // Whether the tours take each path through an X-node, in the order of Crossing::bridged.
  std::vector<Index> paths_taken(Index node, const GreedyTours& tours) const;

  // Keeps only the chosen (row, column) pairs through a node. Each group of pairs that share edges
  // gets its own copy of the node. A group in which the edges still cross is extended by one
  // letter along every edge, if all of its pairs are `certain`. Returns whether anything changed.
  bool split(Index node, Span<std::uint8_t> chosen, Span<std::uint8_t> certain);
  void split_by_reads(Index node);
  // Writes out the loop that leaves an X-node by `edge` and comes straight back, `times` times.
  void unroll(Index edge, Index times);
  // Detaches an edge from its target, keeping a copy of the target's first `reach` K-mers.
  void end_in_target(Index edge, Index reach);
  void start_in_source(Index edge, Index reach);
  // Removes edges, and nodes that this leaves with none.
  void remove(Span<Index> edges, Span<Index> nodes);
  // Contracts every edge that has become the only one out of its source and into its target.
  void condense();

  Index free_ends() const;
  // Renumbers nodes and edges from 0, and describes them. Lengths count K-mers.
  std::pair<std::vector<NodeRow>, std::vector<EdgeRow>> describe();
  void set_limits(Span<Index> limits, Span<bool> may_end);
  std::vector<Placement> place_reads(int threads) const;
  // For each edge, the reads that hold its overlap and a letter on either side.
  std::vector<Index> edge_reads() const;
  std::vector<Base> spell(Index node) const;

 private:
  struct Node {
    std::vector<Symbol> symbols;  // empty once the node is gone
    std::vector<Index> in, out;
    std::vector<Index> bridges;  // where in the reads it stands with a symbol on either side
    Index trim_front = 0, trim_back = 0;

    Index size() const { return count_of(symbols); }
    bool is_x() const { return in.size() > 1 && out.size() > 1; }
  };
  struct Edge {
    Index source, target;  // -1 once the edge is gone
    Index overlap;         // in symbols
    Index limit = kUnlimited;
    bool may_end = true;
  };
  // A bridging read, by the in-edge and the out-edge that it takes.
  struct Bridge {
    Index row, column, position;
  };

  Index add_node(Node node);
  void add_edge(Edge edge);
  void move_target(Index edge, Index node, Index extra_overlap);
  void move_source(Index edge, Index node, Index extra_overlap);
  Symbol symbol_before(Index edge) const;
  Symbol symbol_after(Index edge) const;
  Index length_of(const Symbol* symbols, Index count) const;
  Index length_of(const Node& node) const;
  std::vector<Bridge> bridges_of(const Node& node) const;
  Index contraction_after(Index node) const;
  void absorb(Index edge);
  void close_circle(Node& node);
  std::optional<Index> follow(const Symbol* walk, Index node, Index index) const;
  void renumber();
  std::vector<Symbol> signature(const Node& node, bool mirrored) const;

  std::shared_ptr<const ThreadedReads> reads_;
  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
  std::vector<Index> uncondensed_, unvisited_;
};

}  // namespace spantig::graph
