#include "graph/circulation.hpp"

#include <algorithm>
#include <limits>
#include <queue>
#include <stdexcept>

namespace spantig::graph {
namespace {

constexpr double kFar = std::numeric_limits<double>::infinity();

// Step 2i sends one more unit along arc i, and step 2i + 1 takes one back.
class Residual {
 public:
  Residual(Span<Arc> arcs, Span<double> costs) : arcs_(arcs), costs_(costs) {
    Index vertices = 0;
    for (const Arc& arc : arcs) vertices = std::max({vertices, arc.source + 1, arc.target + 1});
    steps_from_.resize(vertices);
    excess_.resize(vertices);
    potential_.resize(vertices);
    distance_.assign(vertices, kFar);
    step_into_.resize(vertices);
    for (Index i = 0; i < arcs.size(); ++i) {
      flow_.push_back(costs[i] < 0 ? arcs[i].max_flow : arcs[i].min_flow);
      excess_[arcs[i].source] -= flow_[i];
      excess_[arcs[i].target] += flow_[i];
      if (arcs[i].min_flow == arcs[i].max_flow) continue;
      steps_from_[arcs[i].source].push_back(2 * i);
      steps_from_[arcs[i].target].push_back(2 * i + 1);
    }
  }

  Index flow(Index arc) const { return flow_[arc]; }

  void balance() {
    for (Index from = 0; from < count_of(excess_); ++from) {
      while (excess_[from] > 0) {
        const Index to = search(from, kFar, -1, [&](Index v) { return excess_[v] < 0; });
        if (to < 0) throw std::invalid_argument("no circulation meets the bounds");
        const double distance = distance_[to];
        for (const Index v : reached_) potential_[v] += std::min(0.0, distance_[v] - distance);
        Index amount = std::min(excess_[from], -excess_[to]);
        for (Index v = to; v != from; v = tail(step_into_[v])) {
          amount = std::min(amount, room(step_into_[v]));
        }
        for (Index v = to; v != from; v = tail(step_into_[v])) {
          flow_[step_into_[v] / 2] += step_into_[v] % 2 ? -amount : amount;
        }
        excess_[from] -= amount;
        excess_[to] += amount;
      }
    }
  }

  // Whether a cycle through this step costs less than `margin`.
  bool affordable(Index step, double margin) {
    auto closes = [&](Index v) { return v == tail(step); };
    return room(step) > 0 && search(head(step), margin - reduced_cost(step), step ^ 1, closes) >= 0;
  }

 private:
  Index head(Index step) const {
    return step % 2 ? arcs_[step / 2].source : arcs_[step / 2].target;
  }
  Index tail(Index step) const { return head(step ^ 1); }
  Index room(Index step) const {
    const Arc& arc = arcs_[step / 2];
    return step % 2 ? flow_[step / 2] - arc.min_flow : arc.max_flow - flow_[step / 2];
  }
  double reduced_cost(Index step) const {
    const double cost = step % 2 ? -costs_[step / 2] : costs_[step / 2];
    return std::max(0.0, cost + potential_[tail(step)] - potential_[head(step)]);
  }

  // Dijkstra's search for the nearest goal that is closer than `radius`, or -1.
  template <class IsGoal>
  Index search(Index from, double radius, Index barred, IsGoal is_goal) {
    for (const Index v : reached_) distance_[v] = kFar;
    reached_.assign(1, from);
    distance_[from] = 0;
    using Entry = std::pair<double, Index>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    if (radius > 0) queue.emplace(0, from);
    while (!queue.empty()) {
      const auto [distance, v] = queue.top();
      queue.pop();
      if (distance > distance_[v]) continue;
      if (is_goal(v)) return v;
      for (const Index step : steps_from_[v]) {
        if (step == barred || room(step) == 0) continue;
        const Index next = head(step);
        const double further = distance + reduced_cost(step);
        if (further >= std::min(radius, distance_[next])) continue;
        if (distance_[next] == kFar) reached_.push_back(next);
        distance_[next] = further;
        step_into_[next] = step;
        queue.emplace(further, next);
      }
    }
    return -1;
  }

  Span<Arc> arcs_;
  Span<double> costs_;
  std::vector<std::vector<Index>> steps_from_;
  std::vector<Index> flow_, excess_, step_into_, reached_;
  std::vector<double> potential_, distance_;
};

}  // namespace

std::vector<ArcFlow> solve_circulation(Span<Arc> arcs, Span<double> costs, Index probed,
                                       double margin) {
  Residual residual(arcs, costs);
  residual.balance();
  std::vector<ArcFlow> flows;
  for (Index i = 0; i < arcs.size(); ++i) {
    flows.push_back({residual.flow(i), i < probed && residual.affordable(2 * i, margin),
                     i < probed && residual.affordable(2 * i + 1, margin)});
  }
  return flows;
}

}  // namespace spantig::graph
