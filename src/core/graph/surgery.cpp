// The operations that resolve repeats. None of them condenses, so a batch may use the same numbers.
#include <numeric>
#include <utility>

#include "graph/sequence_graph.hpp"

namespace spantig::graph {
namespace {

// Numbers the edges of a node, rows then columns, by the group of chosen pairs that they are in.
std::vector<Index> group_edges(Index rows, Index columns, Span<std::uint8_t> chosen) {
  std::vector<Index> group(rows + columns);
  std::iota(group.begin(), group.end(), 0);
  for (Index pair = 0; pair < rows * columns; ++pair) {
    if (!chosen[pair]) continue;
    const Index from = group[rows + pair % columns], to = group[pair / columns];
    std::replace(group.begin(), group.end(), from, to);
  }
  return group;
}

void remove_from(std::vector<Index>& edges, Index edge) {
  edges.erase(std::find(edges.begin(), edges.end(), edge));
}

}  // namespace

bool SequenceGraph::split(Index id, Span<std::uint8_t> chosen, Span<std::uint8_t> certain) {
  const Index rows = count_of(nodes_.at(id).in), columns = count_of(nodes_[id].out);
  const std::vector<Index> group = group_edges(rows, columns, chosen);
  std::vector<bool> extends(rows + columns);
  for (Index g = 0; g < rows + columns; ++g) {
    extends[g] = std::count(group.begin(), group.begin() + rows, g) > 1 &&
                 std::count(group.begin() + rows, group.end(), g) > 1;
  }
  for (Index pair = 0; pair < rows * columns; ++pair) {
    if (chosen[pair] && !certain[pair]) extends[group[pair / columns]] = false;
  }
  const bool one_group = std::count(group.begin(), group.end(), group[0]) == rows + columns;
  if (one_group && !extends[group[0]]) return false;

  const std::vector<Bridge> bridges = bridges_of(nodes_[id]);
  std::vector<Symbol> letter;  // by which each edge would extend the node
  for (const Index edge : nodes_[id].in) letter.push_back(symbol_before(edge));
  for (const Index edge : nodes_[id].out) letter.push_back(symbol_after(edge));
  const Node old = std::exchange(nodes_[id], {});

  // Each edge moves to its group's copy of the node, or to an extension of its own. A self-loop is
  // both an in-edge and an out-edge, so it gains a letter of overlap at each end, as in step 4(ii).
  std::vector<Index> heir(rows + columns), copy(rows + columns, -1);
  for (Index e = 0; e < rows + columns; ++e) {
    const bool extend = extends[group[e]];
    if (extend || copy[group[e]] < 0) {
      copy[group[e]] = add_node({old.symbols, {}, {}, {}});
      auto& symbols = nodes_.back().symbols;
      if (extend) symbols.insert(e < rows ? symbols.begin() : symbols.end(), letter[e]);
    }
    heir[e] = copy[group[e]];
    if (e < rows) {
      move_target(old.in[e], heir[e], extend);
    } else {
      move_source(old.out[e - rows], heir[e], extend);
    }
  }

  const auto& text = reads_->text;
  for (const auto& [row, column, at] : bridges) {
    if (!extends[group[row]]) {
      nodes_[heir[row]].bridges.push_back(at);
      continue;
    }
    if (text[at - 2] != kNoSymbol) nodes_[heir[row]].bridges.push_back(at - 1);
    if (text[at + old.size() + 1] != kNoSymbol) nodes_[heir[rows + column]].bridges.push_back(at);
  }

  std::vector<Index> pairs_of(rows + columns);
  for (Index pair = 0; pair < rows * columns; ++pair) {
    pairs_of[pair / columns] += chosen[pair];
    pairs_of[rows + pair % columns] += chosen[pair];
  }
  for (Index pair = 0; pair < rows * columns; ++pair) {
    const Index in = pair / columns, out = rows + pair % columns;
    if (!chosen[pair] || !extends[group[in]]) continue;
    const Edge entry = edges_[old.in[in]], exit = edges_[old.out[out - rows]];
    const Index limit = std::min(entry.limit - pairs_of[in], exit.limit - pairs_of[out]) + 1;
    add_edge({heir[in], heir[out], old.size(), limit, entry.may_end || exit.may_end});
  }
  return true;
}

void SequenceGraph::split_by_reads(Index id) {
  const Node& node = nodes_.at(id);
  std::vector<std::uint8_t> bridged(node.in.size() * node.out.size());
  for (const Bridge& bridge : bridges_of(node)) {
    bridged[bridge.row * node.out.size() + bridge.column] = 1;
  }
  split(id, bridged, bridged);
}

void SequenceGraph::unroll(Index edge, Index times) {
  const Index id = edges_.at(edge).source;
  remove_from(nodes_[id].out, edge);
  std::vector<Symbol> turn;  // what one more turn adds to the node
  for (;;) {
    const Edge step = std::exchange(edges_[edge], {-1, -1, 0});
    const Node& next = nodes_[step.target];
    turn.insert(turn.end(), next.symbols.begin() + step.overlap, next.symbols.end());
    if (step.target == id) break;
    edge = std::exchange(nodes_[step.target], {}).out.at(0);
  }
  Node& node = nodes_[id];
  remove_from(node.in, edge);
  for (Index i = 0; i < times; ++i)
    node.symbols.insert(node.symbols.end(), turn.begin(), turn.end());
  node.bridges.clear();
  uncondensed_.push_back(id);
}

void SequenceGraph::end_in_target(Index edge, Index reach) {
  const Index id = edges_.at(edge).target;
  Node tail;
  for (auto symbol = nodes_[id].symbols.begin(); reach > 0; ++symbol) {
    tail.symbols.push_back(*symbol);
    reach -= reads_->unitigs.length(*symbol);
  }
  tail.trim_back = -reach;
  remove_from(nodes_[id].in, edge);
  uncondensed_.push_back(id);
  move_target(edge, add_node(std::move(tail)), 0);
}

void SequenceGraph::start_in_source(Index edge, Index reach) {
  const Index id = edges_.at(edge).source;
  const auto& symbols = nodes_[id].symbols;
  auto first = symbols.end();
  while (reach > 0) reach -= reads_->unitigs.length(*--first);
  Node head{{first, symbols.end()}, {}, {}, {}, -reach};
  remove_from(nodes_[id].out, edge);
  uncondensed_.push_back(id);
  move_source(edge, add_node(std::move(head)), 0);
}

void SequenceGraph::remove(Span<Index> edges, Span<Index> nodes) {
  for (const Index edge : edges) {
    const Edge gone = std::exchange(edges_.at(edge), {-1, -1, 0});
    remove_from(nodes_.at(gone.source).out, edge);
    remove_from(nodes_[gone.target].in, edge);
    uncondensed_.insert(uncondensed_.end(), {gone.source, gone.target});
  }
  for (const Index node : nodes) nodes_.at(node) = {};
}

}  // namespace spantig::graph
