#include "resolve/pathlets.hpp"

#include <set>
#include <unordered_set>

#include "base/hash.hpp"
#include "resolve/thresholds.hpp"

namespace spantig::resolve {
namespace {

constexpr Index kFarAway = Index(1) << 40;

// A walk, and where each node starts. The end of a molecule is a node longer than any insert.
class Path {
 public:
  explicit Path(const OrientedGraph& graph) : graph_(graph) {}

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
  Finder(const OrientedGraph& graph, LinkageTest& test, RequiredLinks& required,
         const PathletSearch& search)
      : graph_(graph),
        test_(test),
        required_(required),
        search_(search),
        path_(graph),
        left_(search.max_steps) {
    for (const Walk& walk : search.known) {
      Path path(graph);
      for (const Node node : walk) {
        path.push(node);
        path.for_each_window(search.known_reach, [&](auto hash) { known_.insert(hash); });
      }
    }
  }

  std::optional<std::vector<Walk>> run() {
    for (const Node port : search_.ports) waiting_.push_back({port});
    waiting_.push_back({kMoleculeEnd});
    while (!waiting_.empty() && left_ >= 0) {
      while (path_.size()) path_.pop();
      for (const Node node : waiting_.back()) path_.push(node);
      waiting_.pop_back();
      extend();
    }
    if (left_ < 0) return std::nullopt;
    return std::move(found_);
  }

 private:
  void extend() {
    const Node last = path_.walk.back();
    if (last == kMoleculeEnd) {
      for (const Node tip : search_.tips) try_node(tip);
      return;
    }
    bool continued = false;
    for (const auto& step : graph_.steps(last)) continued |= try_node(step.node);
    if (continued) return;
    found_.push_back(path_.walk);
    found_.back().push_back(kMoleculeEnd);
  }

  bool try_node(Node node) {
    if (path_.size() > kMaxNodes) left_ = 0;
    if (--left_ < 0) return false;
    path_.push(node);
    const bool fits = last_node_fits();
    const Index end = path_.end(path_.size() - 1);
    if (fits && end - path_.starts[1] < search_.reach) {
      extend();
    } else if (fits) {
      found_.push_back(path_.walk);
      Index from = path_.size() - 1;
      while (end - path_.starts[from] < search_.reach) --from;
      const Walk joint(path_.walk.begin() + from, path_.walk.end());
      if (!search_.anchors[node / 2] && joints_.insert(joint).second) waiting_.push_back(joint);
    }
    path_.pop();
    return fits;
  }

  bool last_node_fits() {
    const Node node = path_.walk.back();
    auto is_copy = [&](Node other) { return other >> 1 == node >> 1; };
    const Index copies = std::count_if(path_.walk.begin(), path_.walk.end(), is_copy);
    // An anchor may be met again, as the other end of a circle.
    if (!search_.anchors[node / 2] && copies > search_.max_copies[node / 2]) return false;
    if (!known_.empty()) {
      std::uint64_t longest = 0;
      path_.for_each_window(search_.known_reach, [&](auto hash) { longest = hash; });
      if (!known_.count(longest)) return false;
    }
    for (Index i = path_.size() - 2; i >= 0 && path_.walk[i] != kMoleculeEnd; --i) {
      if (!test_.allows(path_.walk[i], node, path_.starts.back() - path_.starts[i])) return false;
    }
    return can_meet_links_ahead() && can_meet_links_behind();
  }

  // Each link that a node of the walk requires is on the walk, or can still be reached.
  bool can_meet_links_ahead() {
    const Index last = path_.size() - 1;
    for (Index i = last - 1; i >= 0 && path_.walk[i] != kMoleculeEnd; --i) {
      auto offset = [&](Index j) { return path_.starts[j] - path_.starts[i]; };
      for (const auto& [node, nearest, furthest] : required_.of(path_.walk[i])) {
        bool met = false;
        for (Index j = i + 1; !met && j <= last && offset(j) <= furthest; ++j) {
          met = path_.walk[j] == node && offset(j) >= nearest;
        }
        if (!met && !required_.reaches(path_.walk[last], node, furthest - offset(last)))
          return false;
      }
    }
    return true;
  }

  // The same for the last node, on the other strand.
  bool can_meet_links_behind() {
    const Index first = path_.walk[0] == kMoleculeEnd, last = path_.size() - 1;
    auto offset = [&](Index j) { return path_.end(last) - path_.end(j); };
    for (const auto& [node, nearest, furthest] : required_.of(path_.walk[last] ^ 1)) {
      bool met = false;
      for (Index j = last - 1; !met && j >= first && offset(j) <= furthest; --j) {
        met = (path_.walk[j] ^ 1) == node && offset(j) >= nearest;
      }
      if (!met && !required_.reaches(path_.walk[first] ^ 1, node, furthest - offset(first)))
        return false;
    }
    return true;
  }

  const OrientedGraph& graph_;
  LinkageTest& test_;
  RequiredLinks& required_;
  const PathletSearch& search_;
  Path path_;
  Index left_;
  std::unordered_set<std::uint64_t> known_;
  std::set<Walk> joints_;
  std::vector<Walk> waiting_, found_;
};

}  // namespace

std::optional<std::vector<Walk>> find_pathlets(const OrientedGraph& graph, LinkageTest& test,
                                               RequiredLinks& required,
                                               const PathletSearch& search) {
  return Finder(graph, test, required, search).run();
}

}  // namespace spantig::resolve
