// The graph as tables, for the decisions that Python makes.
#include <map>

#include "base/rotation.hpp"
#include "graph/sequence_graph.hpp"

namespace spantig::graph {

Index SequenceGraph::free_ends() const {
  auto is_end = [](const Node& node) { return !node.symbols.empty() && node.out.empty(); };
  return std::count_if(nodes_.begin(), nodes_.end(), is_end);
}

void SequenceGraph::renumber() {
  std::vector<Index> edge_number(edges_.size());
  std::vector<Edge> edges;
  for (Index i = 0; i < count_of(edges_); ++i) {
    edge_number[i] = count_of(edges);
    if (edges_[i].source >= 0) edges.push_back(edges_[i]);
  }
  std::vector<Node> nodes;
  for (Node& node : nodes_) {
    if (node.symbols.empty()) continue;
    for (Index& edge : node.in) edges[edge = edge_number[edge]].target = count_of(nodes);
    for (Index& edge : node.out) edges[edge = edge_number[edge]].source = count_of(nodes);
    nodes.push_back(std::move(node));
  }
  nodes_ = std::move(nodes);
  edges_ = std::move(edges);
  unvisited_.clear();
}

// Copies of a repeat have the same symbols, but never the same symbols next to them.
std::vector<Symbol> SequenceGraph::signature(const Node& node, bool mirrored) const {
  std::vector<Symbol> symbols = node.symbols, before, after;
  for (const Index edge : node.in) before.push_back(symbol_before(edge));
  for (const Index edge : node.out) after.push_back(symbol_after(edge));
  if (mirrored) {
    std::reverse(symbols.begin(), symbols.end());
    before.swap(after);
    for (auto* part : {&symbols, &before, &after}) {
      for (Symbol& symbol : *part) symbol ^= symbol != kNoSymbol;
    }
  }
  if (node.in.size() == 1 && node.in == node.out) {
    std::rotate(symbols.begin(), symbols.begin() + least_rotation<Symbol>(symbols), symbols.end());
    return symbols;
  }
  for (auto* part : {&before, &after}) {
    std::sort(part->begin(), part->end());
    symbols.push_back(kNoSymbol - 1);
    symbols.insert(symbols.end(), part->begin(), part->end());
  }
  return symbols;
}

std::pair<std::vector<NodeRow>, std::vector<EdgeRow>> SequenceGraph::describe() {
  renumber();
  std::map<std::vector<Symbol>, Index> by_signature;
  for (Index id = 0; id < count_of(nodes_); ++id) by_signature[signature(nodes_[id], false)] = id;
  std::vector<NodeRow> nodes;
  for (const Node& node : nodes_) {
    nodes.push_back(
        {length_of(node), by_signature.at(signature(node, true)), 1, node.symbols[0] % 2});
  }

  std::vector<EdgeRow> edges;
  for (const Edge& edge : edges_) {
    const Index overlap = length_of(nodes_[edge.target].symbols.data(), edge.overlap);
    edges.push_back({edge.source, edge.target, overlap, -1, 1, false});
    for (const Index other : nodes_[nodes[edge.target].mirror].out) {
      if (edges_[other].target == nodes[edge.source].mirror &&
          edges_[other].overlap == edge.overlap) {
        edges.back().mirror = other;
      }
    }
  }

  for (Index id = 0; id < count_of(nodes_); ++id) {
    const Node& node = nodes_[id];
    for (const Bridge& bridge : bridges_of(node)) edges[node.in[bridge.row]].bridges_target = true;
    if (!node.is_x()) continue;
    const std::vector<Index> bridged = crossing(id).bridged;
    const Index columns = count_of(node.out);
    std::vector<Index> in(node.in.size()), out(columns);
    Index total = 0;
    for (Index pair = 0; pair < count_of(bridged); ++pair) {
      Index& entry = edges[node.in[pair / columns]].multiplicity;
      Index& exit = edges[node.out[pair % columns]].multiplicity;
      entry = std::max(entry, in[pair / columns] += bridged[pair]);
      exit = std::max(exit, out[pair % columns] += bridged[pair]);
      nodes[id].multiplicity = std::max<Index>(1, total += bridged[pair]);
    }
  }
  return {std::move(nodes), std::move(edges)};
}

}  // namespace spantig::graph
