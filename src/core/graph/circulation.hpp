#pragma once

#include <vector>

#include "base/span.hpp"

namespace spantig::graph {

struct Arc {
  Index source, target, min_flow, max_flow;
};

// An arc's flow in a cheapest circulation, and whether a nearly as cheap one gives it more or less.
struct ArcFlow {
  Index flow, may_rise, may_fall;
};

// Solves a minimum-cost circulation by successive shortest paths. The first `probed` arcs are then
// asked whether their flow can change for less than `margin`. That takes the residual graph and
// its potentials, which flow libraries keep to themselves. An arc of negative cost needs a finite
// `max_flow`.
std::vector<ArcFlow> solve_circulation(Span<Arc> arcs, Span<double> costs, Index probed,
                                       double margin);

}  // namespace spantig::graph
