#include "resolve/required_links.hpp"

#include <map>
#include <queue>
#include <tuple>

#include "resolve/thresholds.hpp"

namespace spantig::resolve {

const std::vector<RequiredLinks::Link>& RequiredLinks::of(Node node) {
  const auto [entry, is_new] = links_.try_emplace(node);
  if (is_new && single_copy_[node / 2]) entry->second = collect(node);
  return entry->second;
}

bool RequiredLinks::reaches(Node source, Node target, Index distance) {
  const auto [entry, is_new] = distances_.try_emplace(source);
  if (is_new) entry->second = shortest_distances(source);
  const auto found = entry->second.find(target);
  return found != entry->second.end() && found->second <= distance;
}

std::vector<RequiredLinks::Link> RequiredLinks::collect(Node node) {
  const OrientedGraph& graph = pairs_.graph();
  // By the other node, the library and whether one read has both: the distance, less any insert.
  std::map<std::tuple<Node, int, bool>, std::vector<Index>> offsets;
  for (const bool turned : {false, true}) {
    for (const PlacedPairs::Touch& own : pairs_.touches(node ^ turned)) {
      const Index start = turned ? graph.length(node) - own.end : own.start;
      const int library = pairs_.library(own.read);
      if (start + reach_ < graph.length(node) || !pairs_.has_one_place(own.read)) continue;
      auto note = [&](Index read, bool one_read) {
        pairs_.for_each_node(read, [&](Node other, Index from, Index to) {
          const Index length = graph.length(other);
          if (turned) std::tie(from, to) = std::pair(length - to, length - from);
          offsets[{other ^ turned, library, one_read}].push_back(start - (one_read ? from : to));
        });
      };
      note(own.read, true);
      if (own.read % 2 == turned && pairs_.has_one_place(own.read ^ 1)) note(own.read ^ 1, false);
    }
  }

  std::vector<Link> links;
  for (auto& [key, found] : offsets) {
    const auto [other, number, one_read] = key;
    const Fragments& library = pairs_.libraries()[number];
    if (other == node || library.density.empty() || library.longest() > reach_) continue;
    // Chimeras and misread alleles grow with depth too, but stay a small share of what could link.
    auto places = [&](Node n) { return graph.own_end(n) - graph.own_start(n); };
    const Index fewer = std::min(places(node), places(other)) + library.read_length;
    const double most =
        one_read ? 2 * std::min(fewer, library.read_length) : std::min(fewer, library.longest());
    const Index support = count_of(found);
    if (support < kMinRequiredLinks || kMinLinkShortfall * support < library.rate * most) continue;
    std::nth_element(found.begin(), found.begin() + support / 2, found.end());
    const Index offset = found[support / 2];
    const Link link = one_read ? Link{other, offset, offset}
                               : Link{other, offset + library.shortest, offset + library.longest()};
    if (link.nearest > 0 && reaches(node, other, link.furthest)) links.push_back(link);
  }
  return links;
}

// Dijkstra's algorithm, as far as a pair on the source can reach.
std::unordered_map<Node, Index> RequiredLinks::shortest_distances(Node source) const {
  const OrientedGraph& graph = pairs_.graph();
  std::unordered_map<Node, Index> distances;
  std::priority_queue<std::pair<Index, Node>, std::vector<std::pair<Index, Node>>, std::greater<>>
      waiting;
  auto leave = [&](Node node, Index distance) {
    for (const auto& [next, overlap] : graph.steps(node)) {
      const Index onward = distance + graph.length(node) - overlap;
      if (onward <= graph.length(source) + reach_) waiting.push({onward, next});
    }
  };
  for (leave(source, 0); !waiting.empty();) {
    const auto [distance, node] = waiting.top();
    waiting.pop();
    if (distances.emplace(node, distance).second) leave(node, distance);
  }
  return distances;
}

}  // namespace spantig::resolve
