#include "tiles/growth.hpp"

#include <unordered_set>

#include "base/parallel.hpp"
#include "tiles/thresholds.hpp"

namespace spantig::tiles {
namespace {

constexpr Index kBasesInBatch = 1 << 20;

class Growth {
 public:
  Growth(TileGraph& graph, Tolerance tolerance) : graph_(graph), tolerance_(tolerance) {
    tolerance_.margin = 0;
  }

  Walks thread(Span<Base> read) const {
    Walks walks = thread_read(graph_, read, tolerance_);
    for (Walk& walk : walks) walk = walk.trusted();
    for (Index i = 1; i < count_of(walks); ++i) {
      if (!graph_.is_in_short_array(read, walks[i].begin)) continue;
      const Index lesser = walks[i].gain < walks[i - 1].gain ? i : i - 1;
      if (!keep_clear(walks[lesser], walks[2 * i - 1 - lesser], lesser == i)) {
        walks.erase(walks.begin() + lesser);
        i = 0;
      }
    }
    return walks;
  }

  // `walks` may be from before the graph last grew.
  void take(Span<Base> read, Walks walks) {
    tallies_.resize(graph_.count() / 2);
    skip_gaps(graph_, read, walks, [&](const auto& path) { return is_trusted(path); });
    const bool adds = !additions(read, walks).empty();
    for (Index tries = 0; adds && tries < kMaxRestarts; ++tries) {
      tallies_.resize(graph_.count() / 2);
      walks = thread(read);
      skip_gaps(graph_, read, walks, [&](const auto& path) { return is_trusted(path); });
      if (add(read, walks)) break;
    }
    for (const Walk& walk : walks) {
      for (const Step& step : walk.steps) {
        for (Tally* tally : {&tallies_[step.tile / 2], &total_})
          ++(step.aligned ? tally->traversals : tally->misses);
      }
    }
  }

 private:
  struct Tally {
    Index traversals = 0, misses = 0;
  };
  struct Addition {
    Tile from;
    int begin, end;
    Tile to;
  };

  // Cuts back a walk to where it shares no tile with its neighbour. Returns whether any is left.
  static bool keep_clear(Walk& walk, const Walk& other, bool comes_after) {
    std::unordered_set<Tile> taken;
    for (const Step& step : other.steps) taken.insert(step.tile);
    Index first = 0, last = count_of(walk.steps);
    while (comes_after && first < last && taken.count(walk.steps[first].tile)) ++first;
    while (!comes_after && first < last && taken.count(walk.steps[last - 1].tile)) --last;
    if (first < last) walk = walk.part(first, last);
    return first < last;
  }

  // A gap is the read's fault, unless reads miss these tiles far more often than others.
  bool is_trusted(const std::vector<Tile>& path) const {
    const double usual = (total_.misses + 1.0) / (total_.traversals + kPriorTraversals);
    return std::all_of(path.begin(), path.end(), [&](Tile tile) {
      const Tally& own = tallies_[tile / 2];
      return own.traversals > 0 &&
             own.misses < std::min(kMaxMissShare, kMaxMissFactor * usual) * own.traversals;
    });
  }

  std::vector<Addition> additions(Span<Base> read, const Walks& walks) const {
    const int size = read.size(), overlap = graph_.sizes().overlap;
    if (walks.empty()) return {size >= overlap, Addition{kNoTile, 0, size, kNoTile}};
    auto is_worth = [&](Tile outwards, int bases) {
      return bases >= (graph_.next(outwards).empty() ? graph_.sizes().tile * 3 / 2 : overlap);
    };
    std::vector<Addition> found;
    for (Index i = 1; i < count_of(walks); ++i) {
      found.push_back({walks[i - 1].steps.back().tile, walks[i - 1].end(), walks[i].begin,
                       walks[i].steps[0].tile});
    }
    const Tile first = walks[0].steps[0].tile, last = walks.back().steps.back().tile;
    if (is_worth(last, size - walks.back().end()))
      found.push_back({last, walks.back().end(), size, kNoTile});
    if (is_worth(first ^ 1, walks[0].begin)) found.push_back({kNoTile, 0, walks[0].begin, first});
    return found;
  }

  // Returns false if the read must be threaded again, since it may repeat what it just added.
  bool add(Span<Base> read, const Walks& walks) {
    const std::vector<Addition> found = additions(read, walks);
    for (const Addition& one : found) {
      const Span<Base> bases(read.begin() + one.begin, one.end - one.begin);
      if (!graph_.add_unitig(one.from, bases, one.to, true)) return false;
      if (bases.size() >= graph_.sizes().overlap && &one != &found.back()) return false;
    }
    return true;
  }

  TileGraph& graph_;
  Tolerance tolerance_;
  std::vector<Tally> tallies_;
  Tally total_;
};

}  // namespace

// Most reads add nothing, so batches of them are first threaded side by side.
void grow(TileGraph& graph, const ReadSet& reads, Span<Index> order, Tolerance tolerance,
          int threads) {
  Growth growth(graph, tolerance);
  for (Index first = 0, last = 0, done = 0; first < order.size(); first = last) {
    const Index limit = done + std::min(kBasesInBatch, done / 8);
    do done += reads.length(order[last++]);
    while (last < order.size() && done < limit);
    auto walks = map_batches(last - first, 1, threads, [&](Index i, Index) {
      Fetched read = reads[order[first + i]];
      Walks walks = growth.thread(read);
      return std::pair(std::move(read), std::move(walks));
    });
    for (auto& [read, own] : walks) growth.take(read, std::move(own));
  }
}

}  // namespace spantig::tiles
