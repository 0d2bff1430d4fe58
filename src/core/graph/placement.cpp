// Mapping the reads to the graph as it stands.
#include <unordered_map>

#include "base/parallel.hpp"
#include "graph/sequence_graph.hpp"

namespace spantig::graph {

// Follows a walk from a node's symbol. Gives the edge by which it leaves the node, or -1 if it ends
// inside; and nothing if the graph does not spell it.
std::optional<Index> SequenceGraph::follow(const Symbol* walk, Index id, Index index) const {
  for (Index exit = -1;;) {
    const Node& node = nodes_[id];
    const auto [ours, theirs] =
        std::mismatch(node.symbols.begin() + index, node.symbols.end(), walk);
    walk = theirs;
    if (*walk == kNoSymbol) return exit;
    if (ours != node.symbols.end()) return std::nullopt;
    const auto edge = std::find_if(node.out.begin(), node.out.end(), [&](Index out) {
      return symbol_after(out) == *walk || symbol_after(out) == kNoSymbol;
    });
    if (edge == node.out.end()) return std::nullopt;
    if (exit < 0) exit = *edge;
    id = edges_[*edge].target;
    index = edges_[*edge].overlap;
  }
}

std::vector<Placement> SequenceGraph::place_reads(int threads) const {
  struct Spot {
    Index node, index, start;
  };
  std::vector<std::vector<Spot>> spots(reads_->unitigs.symbols());
  std::vector<Index> lengths;
  for (Index id = 0; id < count_of(nodes_); ++id) {
    const Node& node = nodes_[id];
    // A read that starts in every out-edge's overlap is placed in the nodes that follow.
    Index shared = node.out.empty() ? 0 : node.size();
    for (const Index edge : node.out) shared = std::min(shared, edges_[edge].overlap);
    for (Index i = 0, start = -node.trim_front; i < node.size() - shared; ++i) {
      spots[node.symbols[i]].push_back({id, i, start});
      start += reads_->unitigs.length(node.symbols[i]);
    }
    lengths.push_back(length_of(node));
  }

  auto place_batch = [&](Index first, Index last) {
    std::vector<Placement> found;
    std::unordered_map<Index, std::vector<Placement>> places_of_walk;
    for (Index read = first; read < last; ++read) {
      const auto [begin, offset, length] = reads_->paths[read];
      const auto [places, is_new] = places_of_walk.try_emplace(begin);
      const Symbol* walk = &reads_->text[begin];
      for (Index i = 0; is_new && i < count_of(spots[*walk]); ++i) {
        const auto [node, index, start] = spots[*walk][i];
        if (auto exit = follow(walk, node, index))
          places->second.push_back({-1, node, start, *exit});
      }
      for (const auto& [_, node, start, exit] : places->second) {
        if (start + offset >= 0 && (exit >= 0 || start + offset + length <= lengths[node])) {
          found.push_back({read, node, start + offset, exit});
        }
      }
    }
    return found;
  };
  return concatenate(map_batches(count_of(reads_->paths), 1 << 16, threads, place_batch));
}

std::vector<Index> SequenceGraph::edge_reads() const {
  std::vector<std::vector<Symbol>> spelt;
  std::vector<std::vector<Index>> starting(reads_->unitigs.symbols());
  for (Index edge = 0; edge < count_of(edges_); ++edge) {
    const auto& target = nodes_.at(edges_[edge].target).symbols;
    auto& own = spelt.emplace_back(
        target.begin(), target.begin() + std::min(count_of(target), edges_[edge].overlap + 1));
    if (symbol_before(edge) != kNoSymbol) own.insert(own.begin(), symbol_before(edge));
    starting[own[0]].push_back(edge);
  }
  std::vector<Index> reads(edges_.size());
  for (const auto& [begin, offset, length] : reads_->paths) {
    for (const Symbol* walk = &reads_->text[begin]; *walk != kNoSymbol; ++walk) {
      for (const Index edge : starting[*walk]) {
        const auto& own = spelt[edge];
        reads[edge] += std::mismatch(own.begin(), own.end(), walk).first == own.end();
      }
    }
  }
  return reads;
}

}  // namespace spantig::graph
