// What the reads say about the paths through a node.
#include <utility>

#include "graph/sequence_graph.hpp"
#include "graph/thresholds.hpp"

namespace spantig::graph {
namespace {

// Reads that take the same path through a node, and disagree further out, come from different
// traversals. Returns the most that disagree pairwise, looking outwards from `contexts` by `step`.
Index count_disagreeing(std::vector<const Symbol*> contexts, Index step) {
  if (count_of(contexts) > kMaxContexts) return 1;
  auto first_difference = [step](const Symbol* a, const Symbol* b) {
    for (Index i = 0; i < kFurthestLook; ++i, a += step, b += step) {
      if (*a != *b || *a == kNoSymbol) return std::pair(*a, *b);
    }
    return std::pair(kNoSymbol, kNoSymbol);
  };
  std::sort(contexts.begin(), contexts.end(), [&](const Symbol* a, const Symbol* b) {
    const auto [ours, theirs] = first_difference(a, b);
    return ours < theirs;
  });
  Index count = !contexts.empty();
  for (Index i = 1; i < count_of(contexts); ++i) {
    count += first_difference(contexts[i - 1], contexts[i]).first != kNoSymbol;
  }
  return count;
}

// A lone edge has no symbol of its own if its other node lies wholly in the overlap.
Index position_in(const std::vector<Symbol>& symbols, Symbol symbol) {
  if (symbols.size() == 1 && symbols[0] == kNoSymbol) return 0;
  const auto found = std::find(symbols.begin(), symbols.end(), symbol);
  return found == symbols.end() ? -1 : found - symbols.begin();
}

}  // namespace

std::vector<SequenceGraph::Bridge> SequenceGraph::bridges_of(const Node& node) const {
  std::vector<Symbol> before, after;
  for (const Index edge : node.in) before.push_back(symbol_before(edge));
  for (const Index edge : node.out) after.push_back(symbol_after(edge));
  std::vector<Bridge> bridges;
  bridges.reserve(node.bridges.size());
  for (const Index position : node.bridges) {
    const Index row = position_in(before, reads_->text[position - 1]);
    const Index column = position_in(after, reads_->text[position + node.size()]);
    if (row >= 0 && column >= 0) bridges.push_back({row, column, position});
  }
  return bridges;
}

std::vector<XNodeRow> SequenceGraph::take_new_x_nodes() {
  std::vector<Index> ids = std::exchange(unvisited_, {});
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  std::vector<XNodeRow> rows;
  for (const Index id : ids) {
    const Node& node = nodes_[id];
    if (!node.is_x()) continue;
    // Edges differ in their next base, so a node has four on each side at most.
    unsigned in = 0, out = 0;
    for (const Bridge& bridge : bridges_of(node)) {
      in |= 1u << bridge.row;
      out |= 1u << bridge.column;
    }
    const bool all = in + 1 == 1u << node.in.size() && out + 1 == 1u << node.out.size();
    rows.push_back({id, length_of(node), all});
  }
  return rows;
}

Crossing SequenceGraph::crossing(Index id) const {
  const Node& node = nodes_.at(id);
  const Index columns = count_of(node.out);
  Crossing crossing{{}, {}, {}, node.in, node.out, {}, false};
  for (const Index edge : node.in) {
    crossing.in_limits.push_back(edges_[edge].limit);
    crossing.may_end |= edges_[edge].may_end;
  }
  for (const Index edge : node.out) {
    crossing.out_limits.push_back(edges_[edge].limit);
    crossing.may_end |= edges_[edge].may_end;
  }

  const bool palindrome =
      std::equal(node.symbols.begin(), node.symbols.end(), node.symbols.rbegin(),
                 [](Symbol a, Symbol b) { return a == (b ^ 1); });
  for (const Index in : node.in) {
    crossing.u_turns.push_back(-1);
    for (Index column = 0; palindrome && column < columns; ++column) {
      if (symbol_before(in) == (symbol_after(node.out[column]) ^ 1)) {
        crossing.u_turns.back() = column;
      }
    }
  }

  std::vector<std::vector<const Symbol*>> left(node.in.size() * columns), right(left.size());
  for (const auto& [row, column, position] : bridges_of(node)) {
    left[row * columns + column].push_back(&reads_->text[position - 1]);
    right[row * columns + column].push_back(&reads_->text[position + node.size()]);
  }
  for (Index pair = 0; pair < count_of(left); ++pair) {
    crossing.bridged.push_back(std::max(count_disagreeing(std::move(left[pair]), -1),
                                        count_disagreeing(std::move(right[pair]), +1)));
  }
  return crossing;
}

std::vector<Index> SequenceGraph::paths_taken(Index id, const GreedyTours& tours) const {
  const Node& node = nodes_.at(id);
  std::vector<Symbol> path(node.size() + 2);
  std::copy(node.symbols.begin(), node.symbols.end(), path.begin() + 1);
  std::vector<Index> taken;
  for (const Index in : node.in) {
    for (const Index out : node.out) {
      path.front() = symbol_before(in), path.back() = symbol_after(out);
      taken.push_back(tours.traverses(path));
    }
  }
  return taken;
}

void SequenceGraph::set_limits(Span<Index> limits, Span<bool> may_end) {
  for (Index i = 0; i < limits.size(); ++i) {
    edges_.at(i).limit = limits[i];
    edges_.at(i).may_end = may_end[i];
  }
  for (Index i = 0; i < count_of(nodes_); ++i) unvisited_.push_back(i);
}

}  // namespace spantig::graph
