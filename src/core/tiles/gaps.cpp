// Skipping the bad stretches of a read.
#include "tiles/threading.hpp"
#include "tiles/thresholds.hpp"

namespace spantig::tiles {
namespace {

class PathSearch {
 public:
  PathSearch(const TileGraph& graph, Tile goal, int min_length, int max_length)
      : graph_(graph), goal_(goal), min_length_(min_length), max_length_(max_length) {}

  bool finds_just_one(Tile from) {
    visit(from, 0);
    return paths_ == 1 && visits_ < kMaxGapVisits;
  }
  const std::vector<Tile>& found() const { return found_; }

 private:
  void visit(Tile from, int length) {
    for (const Tile tile : graph_.next(from)) {
      if (++visits_ >= kMaxGapVisits || paths_ > 1) return;
      if (tile == goal_ && length >= min_length_) ++paths_, found_ = path_;
      if (length + graph_.length(tile) > max_length_) continue;
      path_.push_back(tile);
      visit(tile, length + graph_.length(tile));
      path_.pop_back();
    }
  }

  const TileGraph& graph_;
  Tile goal_;
  int min_length_, max_length_, paths_ = 0, visits_ = 0;
  std::vector<Tile> path_, found_;
};

}  // namespace

void skip_gaps(const TileGraph& graph, Span<Base> read, Walks& walks,
               const std::function<bool(const std::vector<Tile>&)>& allows) {
  Walks joined;
  for (Walk& walk : walks) {
    if (joined.empty()) {
      joined.push_back(std::move(walk));
      continue;
    }
    Walk& left = joined.back();
    // Bursts of errors are mostly insertions, so the path may be much the shorter.
    const int gap = walk.begin - left.end(), slack = graph.sizes().overlap / 2;
    PathSearch search(graph, walk.steps[0].tile, gap / kMaxGapShrinkage - slack,
                      gap * 5 / 4 + slack);
    const bool is_found = gap <= kLongestGap && search.finds_just_one(left.steps.back().tile);
    // Bases that the graph lacks are charged to the tile after them.
    const std::vector<Tile> missed =
        search.found().empty() ? std::vector{walk.steps[0].tile} : search.found();
    // In a tandem array the read may be right, and the graph have too few units.
    if (!is_found || !allows(missed) || graph.is_in_short_array(read, walk.begin)) {
      joined.push_back(std::move(walk));
      continue;
    }
    for (const Tile tile : search.found()) left.steps.push_back({tile, walk.begin, false});
    walk.steps[0].aligned = !search.found().empty();
    left.steps.insert(left.steps.end(), walk.steps.begin(), walk.steps.end());
    left.unused_back = walk.unused_back, left.diverges_back = walk.diverges_back;
    left.edits += walk.edits, left.gain += walk.gain, left.tied &= walk.tied;
    left.repeated &= walk.repeated;
  }
  walks = std::move(joined);
}

}  // namespace spantig::tiles
