#include "resolve/pathlets.hpp"

#include <set>
#include <unordered_set>

#include "base/hash.hpp"

namespace spantig {
namespace {

constexpr Index kMaxNodes = 2000;  // in one pathlet
constexpr Index kFarAway = Index(1) << 40;

// A walk, and where each node starts. The end of a molecule is a node longer than any insert.
class Trail {
 public:
  explicit Trail(const OrientedGraph& graph) : graph_(graph) {}

  void push(Node node) {
    const bool linked = size() && node != kMoleculeEnd && walk.back() != kMoleculeEnd;
    const Index after = size() ? end(size() - 1) : 0;
    starts.push_back(linked ? starts.back() + graph_.advance(walk.back(), node) : after);
    walk.push_back(node);
  }
  void pop() { walk.pop_back(), starts.pop_back(); }
  Index size() const { return count_of(walk); }
  Index end(Index i) const {
    return starts[i] + (walk[i] == kMoleculeEnd ? kFarAway : graph_.length(walk[i]));
  }

  // Visits a hash of each suffix in which a pair of that reach could link the first and last node.
  template <class Visit>
  void for_each_window(Index reach, Visit visit) const {
    std::uint64_t hash = 0;
    for (Index i = size() - 1; i >= 0 && walk[i] != kMoleculeEnd; --i) {
      if (i + 2 < size() && end(size() - 2) - starts[i + 1] >= reach) break;
      visit(hash = mix(hash + walk[i] + 1));
    }
  }

  Walk walk;
  std::vector<Index> starts;

 private:
  const OrientedGraph& graph_;
};

class Finder {
 public:
  Finder(const OrientedGraph& graph, LinkageTest& test, const PathletSearch& search)
      : graph_(graph), test_(test), search_(search), trail_(graph), left_(search.max_steps) {
    for (const Walk& walk : search.known) {
      Trail trail(graph);
      for (const Node node : walk) {
        trail.push(node);
        trail.for_each_window(search.known_reach, [&](auto hash) { known_.insert(hash); });
      }
    }
  }

  std::optional<std::vector<Walk>> run() {
    for (const Node port : search_.ports) waiting_.push_back({port});
    waiting_.push_back({kMoleculeEnd});
    while (!waiting_.empty() && left_ >= 0) {
      while (trail_.size()) trail_.pop();
      for (const Node node : waiting_.back()) trail_.push(node);
      waiting_.pop_back();
      extend();
    }
    if (left_ < 0) return std::nullopt;
    return std::move(found_);
  }

 private:
  void extend() {
    const Node last = trail_.walk.back();
    if (last == kMoleculeEnd) {
      for (const Node tip : search_.tips) try_node(tip);
      return;
    }
    bool continued = false;
    for (const auto& step : graph_.steps(last)) continued |= try_node(step.node);
    if (continued) return;
    found_.push_back(trail_.walk);
    found_.back().push_back(kMoleculeEnd);
  }

  bool try_node(Node node) {
    if (trail_.size() > kMaxNodes) left_ = 0;
    if (--left_ < 0) return false;
    trail_.push(node);
    const bool fits = last_node_fits();
    const Index end = trail_.end(trail_.size() - 1);
    if (fits && end - trail_.starts[1] < search_.reach) {
      extend();
    } else if (fits) {
      found_.push_back(trail_.walk);
      Index from = trail_.size() - 1;
      while (end - trail_.starts[from] < search_.reach) --from;
      const Walk joint(trail_.walk.begin() + from, trail_.walk.end());
      if (!search_.anchors[node / 2] && joints_.insert(joint).second) waiting_.push_back(joint);
    }
    trail_.pop();
    return fits;
  }

  bool last_node_fits() {
    const Node node = trail_.walk.back();
    auto is_copy = [&](Node other) { return other >> 1 == node >> 1; };
    const Index copies = std::count_if(trail_.walk.begin(), trail_.walk.end(), is_copy);
    // An anchor may be met again, as the other end of a circle.
    if (!search_.anchors[node / 2] && copies > search_.most_copies[node / 2]) return false;
    if (!known_.empty()) {
      std::uint64_t longest = 0;
      trail_.for_each_window(search_.known_reach, [&](auto hash) { longest = hash; });
      if (!known_.count(longest)) return false;
    }
    for (Index i = trail_.size() - 2; i >= 0 && trail_.walk[i] != kMoleculeEnd; --i) {
      if (!test_.allows(trail_.walk[i], node, trail_.starts.back() - trail_.starts[i]))
        return false;
    }
    return true;
  }

  const OrientedGraph& graph_;
  LinkageTest& test_;
  const PathletSearch& search_;
  Trail trail_;
  Index left_;
  std::unordered_set<std::uint64_t> known_;
  std::set<Walk> joints_;
  std::vector<Walk> waiting_, found_;
};

}  // namespace

std::optional<std::vector<Walk>> find_pathlets(const OrientedGraph& graph, LinkageTest& test,
                                               const PathletSearch& search) {
  return Finder(graph, test, search).run();
}

}  // namespace spantig
