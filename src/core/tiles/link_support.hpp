#pragma once

#include <numeric>
#include <unordered_map>

#include "tiles/stored_walk.hpp"
#include "tiles/thresholds.hpp"

namespace spantig::tiles {

// The reads that span each link well. Reads from both sides align a little into a chimera's
// junction, so the ends of walks do not count, except where the graph ends too.
class LinkSupport {
 public:
  LinkSupport(const TileGraph& graph, const std::vector<std::vector<StoredWalk>>& walks)
      : in_runs_(graph.count() / 2 + 1) {
    const int reach =
        std::clamp(graph.sizes().overlap / graph.sizes().tile / 2, 1, kMaxUncountedTiles);
    for (const auto& own : walks) {
      for (const StoredWalk& walk : own) {
        add(walk, graph.next(walk.first_tile() ^ 1).empty() ? 0 : reach,
            walk.steps() - (graph.next(walk.last_tile()).empty() ? 0 : reach));
      }
    }
    std::partial_sum(in_runs_.begin(), in_runs_.end(), in_runs_.begin());
  }

  Index operator()(Tile from, Tile to) const {
    if (is_in_run(from, to)) return in_runs_[std::min(from, to) / 2];
    const auto found = between_runs_.find(key(from, to));
    return found == between_runs_.end() ? 0 : found->second;
  }

 private:
  static bool is_in_run(Tile from, Tile to) { return to == from + (from % 2 ? -2 : 2); }
  // The same for a link and its mirror image.
  static Index key(Tile from, Tile to) {
    return std::min(Index(from) << 32 | to, Index(to ^ 1) << 32 | (from ^ 1));
  }

  // The links among steps [first, last).
  void add(const StoredWalk& walk, int first, int last) {
    Tile before = kNoTile;
    int step = 0;
    for (const StoredWalk::Run& run : walk.runs()) {
      const int from = std::max(0, first - step), to = std::min(run.count, last - step);
      step += run.count;
      if (from >= to) continue;
      if (before != kNoTile && is_in_run(before, run.first))
        add_run(before, run.first);
      else if (before != kNoTile)
        ++between_runs_[key(before, run.first)];
      add_run(run.at(from), before = run.at(to - 1));
    }
  }

  void add_run(Tile first, Tile last) {
    ++in_runs_[std::min(first, last) / 2], --in_runs_[std::max(first, last) / 2];
  }

  std::vector<std::int32_t> in_runs_;  // from each tile to the one that was added next
  std::unordered_map<Index, std::int32_t> between_runs_;
};

}  // namespace spantig::tiles
