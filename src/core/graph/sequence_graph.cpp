// Building and condensing the sequence graph.
#include "graph/sequence_graph.hpp"

#include <utility>

#include "base/rotation.hpp"

namespace spantig::graph {

SequenceGraph::SequenceGraph(std::shared_ptr<const ThreadedReads> reads)
    : reads_(std::move(reads)) {
  const Unitigs& unitigs = reads_->unitigs;
  for (Symbol symbol = 0; symbol < unitigs.symbols(); ++symbol) add_node({{symbol}, {}, {}, {}});
  for (Symbol symbol = 0; symbol < unitigs.symbols(); ++symbol) {
    for (const Symbol next : unitigs.successors(symbol)) {
      if (next != kNoSymbol) add_edge({symbol, next, 0});
    }
  }
  const auto& text = reads_->text;
  for (Index i = 1; i + 1 < count_of(text); ++i) {
    if (text[i - 1] != kNoSymbol && text[i] != kNoSymbol && text[i + 1] != kNoSymbol) {
      nodes_[text[i]].bridges.push_back(i);
    }
  }
  condense();
}

Index SequenceGraph::add_node(Node node) {
  nodes_.push_back(std::move(node));
  uncondensed_.push_back(count_of(nodes_) - 1);
  return count_of(nodes_) - 1;
}

void SequenceGraph::add_edge(Edge edge) {
  nodes_[edge.source].out.push_back(count_of(edges_));
  nodes_[edge.target].in.push_back(count_of(edges_));
  edges_.push_back(edge);
}

void SequenceGraph::move_target(Index edge, Index node, Index extra_overlap) {
  edges_[edge].target = node;
  edges_[edge].overlap += extra_overlap;
  nodes_[node].in.push_back(edge);
}

void SequenceGraph::move_source(Index edge, Index node, Index extra_overlap) {
  edges_[edge].source = node;
  edges_[edge].overlap += extra_overlap;
  nodes_[node].out.push_back(edge);
}

// The symbol just outside the overlap tells an edge from the others at a branch (Lemma 13).
Symbol SequenceGraph::symbol_before(Index edge) const {
  const Node& source = nodes_[edges_[edge].source];
  const Index at = source.size() - edges_[edge].overlap - 1;
  return at >= 0 ? source.symbols[at] : kNoSymbol;
}

Symbol SequenceGraph::symbol_after(Index edge) const {
  const Node& target = nodes_[edges_[edge].target];
  const Index at = edges_[edge].overlap;
  return at < target.size() ? target.symbols[at] : kNoSymbol;
}

Index SequenceGraph::length_of(const Symbol* symbols, Index count) const {
  Index length = 0;
  for (Index i = 0; i < count; ++i) length += reads_->unitigs.length(symbols[i]);
  return length;
}

Index SequenceGraph::length_of(const Node& node) const {
  return length_of(node.symbols.data(), node.size()) - node.trim_front - node.trim_back;
}

std::vector<Base> SequenceGraph::spell(Index id) const {
  const Node& node = nodes_.at(id);
  std::vector<Base> bases;
  for (const Symbol symbol : node.symbols) reads_->unitigs.spell(symbol, bases);
  return {bases.begin() + node.trim_front, bases.end() - node.trim_back};
}

// The edge that can be contracted at the end of a node, or -1.
Index SequenceGraph::contraction_after(Index node) const {
  const auto& out = nodes_[node].out;
  return out.size() == 1 && nodes_[edges_[out[0]].target].in.size() == 1 ? out[0] : -1;
}

// Contracts an edge: its source takes over its target.
void SequenceGraph::absorb(Index edge) {
  const Edge contracted = std::exchange(edges_[edge], {-1, -1, 0});
  Node& node = nodes_[contracted.source];
  const Node next = std::exchange(nodes_[contracted.target], {});
  const Index known = node.size();
  node.symbols.insert(node.symbols.end(), next.symbols.begin() + contracted.overlap,
                      next.symbols.end());
  node.trim_back = next.trim_back;
  node.out.clear();
  for (const Index out : next.out) move_source(out, contracted.source, 0);

  auto falls_short = [&](Index position) {
    const Symbol* read = &reads_->text[position];
    for (Index i = known; i < node.size(); ++i) {
      if (read[i] != node.symbols[i]) return true;
    }
    return read[node.size()] == kNoSymbol;
  };
  node.bridges.erase(std::remove_if(node.bridges.begin(), node.bridges.end(), falls_short),
                     node.bridges.end());
}

// A finished circle drops its overlap and starts at a fixed place, so its mirror can be found.
void SequenceGraph::close_circle(Node& node) {
  auto& symbols = node.symbols;
  symbols.resize(node.size() - std::exchange(edges_[node.out[0]].overlap, 0));
  std::rotate(symbols.begin(), symbols.begin() + least_rotation<Symbol>(symbols), symbols.end());
  node.bridges.clear();
}

void SequenceGraph::condense() {
  for (const Index changed : std::exchange(uncondensed_, {})) {
    if (nodes_[changed].symbols.empty()) continue;
    Index first = changed;
    while (nodes_[first].in.size() == 1) {
      const Index previous = edges_[nodes_[first].in[0]].source;
      if (previous == changed || contraction_after(previous) < 0) break;
      first = previous;
    }
    for (Index edge; (edge = contraction_after(first)) >= 0;) {
      if (edges_[edge].target == first) {
        close_circle(nodes_[first]);
        break;
      }
      absorb(edge);
    }
    unvisited_.push_back(first);
  }
}

}  // namespace spantig::graph
