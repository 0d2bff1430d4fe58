#include "tiles/extension.hpp"

#include "align/few_edits.hpp"
#include "base/newer_instructions.hpp"
#include "tiles/thresholds.hpp"

namespace spantig::tiles {
namespace {

// An alignment that has reached the end of a tile, or the end of the read inside one.
struct State {
  Tile tile;
  int parent, end, unused, edits;
  double gain;
};

class Beam {
 public:
  Beam(const TileGraph& graph, const Query& read, int start, const Tolerance& tolerance)
      : graph_(graph),
        read_(read.bases),
        planes_(read.planes),
        start_(start),
        tolerance_(tolerance) {}

  Extension run(Place place) {
    states_.reserve(std::min<Index>(1024, (read_.size() - start_) / graph_.sizes().tile + 16));
    enter(place.tile, place.offset, -1, align::Band::starting_at(start_));
    // The alignment that is furthest behind goes next, so that rivals are compared at one place.
    for (double highest = 0; !open_.empty();) {
      const auto behind = std::min_element(open_.begin(), open_.end(), [](auto& a, auto& b) {
        return a.second.best < b.second.best;
      });
      auto [state, band] = *behind;
      *behind = open_.back();
      open_.pop_back();
      highest = std::max(highest, states_[state].gain);
      const double allowed = tolerance_.drop / (1 + count_of(open_) / kMaxOpen * kCrowdedDropStep);
      if (states_[state].gain < highest - allowed) continue;
      if (open_.empty() && tolerance_.rate < kMaxStraightRate) run_straight(state, band, highest);
      for (const Tile tile : graph_.next(states_[state].tile)) {
        enter(tile, 0, state, band);
      }
    }
    return result();
  }

 private:
  // Where an alignment has no rival and no fork ahead, its best cell can stand for its band.
  void run_straight(int& state, align::Band& band, double& highest) {
    const int first = state, parent = states_[state].parent;
    if (states_[state].edits - (parent < 0 ? 0 : states_[parent].edits) > align::kFewEdits) return;
    if (std::count(band.edits.begin(), band.edits.begin() + band.size, band.min_edits()) > 1)
      return;
    for (State at = states_[state]; graph_.next(at.tile).size() == 1;) {
      const Tile tile = graph_.next(at.tile)[0];
      const int size = graph_.length(tile);
      if (graph_.next(tile).size() != 1 || size >= BitPlanes::kWidth ||
          at.end + size + align::kBandReach >= read_.size())
        break;
      const auto found = align::align_few_edits(graph_.planes(tile), size, planes_, at.end);
      if (!found) {
        // A long indel may have begun in the last tile, so the band takes that one again.
        if (state != first && at.edits > states_[at.parent].edits)
          state = at.parent, states_.pop_back();
        break;
      }
      at = scored(tile, state, at.end + found->read_bases, 0, at.edits + found->edits);
      if (at.gain < highest - tolerance_.drop) break;
      highest = std::max(highest, at.gain);
      state = count_of(states_), states_.push_back(at);
    }
    if (state != first) band = align::Band::starting_at(states_[state].end, states_[state].edits);
  }

  // Where a tile's bases from `offset` are the read's next ones, or begin with all that it has
  // left.
  bool matches(Tile tile, int offset, int start) const {
    const int size = std::min<Index>(graph_.length(tile) - offset, read_.size() - start);
    if (size <= 0 || size >= BitPlanes::kWidth) return false;
    const Planes ours = planes_.at(start), theirs = graph_.planes(tile);
    return ((ours.low ^ theirs.low >> offset) | (ours.high ^ theirs.high >> offset))
               << (64 - size) ==
           0;
  }

  void enter(Tile tile, int offset, int parent, const align::Band& top) {
    const int size = graph_.length(tile) - offset, left = read_.size() - top.best;
    if (matches(tile, offset, top.best)) {
      if (size <= left)
        return reach(tile, parent, align::Band::starting_at(top.best + size, top.min_edits()));
      return states_.push_back(scored(tile, parent, read_.size(), size - left, top.min_edits()));
    }
    const align::Block block = graph_.block(tile).from(offset);
    if (!size || size + align::kBandReach < left)
      return reach(tile, parent,
                   align::advance(top, block, read_, [](int, const align::Column&) {}));
    align::Column last{};
    const align::Band band =
        align::advance(top, block, read_, [&](int, const align::Column& column) { last = column; });
    end_inside(tile, size, parent, top, last);
    reach(tile, parent, band);
  }

  void reach(Tile tile, int parent, const align::Band& band) {
    const State state = scored(tile, parent, band.best, 0, band.min_edits());
    if (branched_ && meets_a_better(state)) return;
    branched_ |= graph_.next(tile).size() > 1;
    states_.push_back(state);
    if (band.best < read_.size()) open_.emplace_back(count_of(states_) - 1, band);
  }

  void end_inside(Tile tile, int rows, int parent, const align::Band& top,
                  const align::Column& last) {
    const int end = read_.size(), reached = std::min(end, top.last());
    int edits = top.edits[reached - top.first] + end - reached, min_edits = edits, best = 0;
    for (int row = 0; row < rows; ++row) {
      edits += int(last.over_above >> row & 1) - int(last.under_above >> row & 1);
      if (edits < min_edits) min_edits = edits, best = row + 1;
    }
    if (best > 0) states_.push_back(scored(tile, parent, end, rows - best, min_edits));
  }

  State scored(Tile tile, int parent, int end, int unused, int edits) const {
    return {tile, parent, end, unused, edits, tolerance_.rate * (end - start_) - edits};
  }

  // Two paths that meet again go on as one.
  bool meets_a_better(const State& state) {
    for (Index i = count_of(states_) - 1;
         i >= std::max<Index>(0, count_of(states_) - kRecentStates); --i) {
      const State& other = states_[i];
      if (other.tile != state.tile || other.unused ||
          std::abs(other.end - state.end) > kMeetingSlack)
        continue;
      if (other.gain >= state.gain) return true;
      auto is_other = [&](const auto& entry) { return entry.first == i; };
      open_.erase(std::remove_if(open_.begin(), open_.end(), is_other), open_.end());
    }
    return false;
  }

  // The last state that both pass through, or `ours` if they do not take different tiles.
  int fork(int ours, int theirs) const {
    std::vector<Tile> tiles[2];
    int at[2] = {ours, theirs};
    while (at[0] != at[1]) {
      const int later = at[1] > at[0];
      tiles[later].push_back(states_[at[later]].tile);
      at[later] = states_[at[later]].parent;
    }
    const auto [a, b] =
        std::mismatch(tiles[0].rbegin(), tiles[0].rend(), tiles[1].rbegin(), tiles[1].rend());
    const bool rejoin = a != tiles[0].rend() && b != tiles[1].rend() && tiles[0][0] == tiles[1][0];
    return a == tiles[0].rend() || b == tiles[1].rend() || rejoin ? ours : at[0];
  }

  Extension result() const {
    auto lower = [](const State& a, const State& b) { return a.gain < b.gain; };
    const int best = std::max_element(states_.begin(), states_.end(), lower) - states_.begin();
    const State& top = states_[best];
    const bool whole = top.end == read_.size();
    int kept = best;
    for (int i = 0; branched_ && tolerance_.margin > 0 && i < count_of(states_); ++i) {
      const State& rival = states_[i];
      if (rival.gain > top.gain - tolerance_.margin && (!whole || rival.end == top.end)) {
        kept = std::min(kept, fork(best, i));
      }
    }
    const bool diverges = kept == best && !whole && !graph_.next(top.tile).empty();
    Extension extension{{}, states_[kept].unused, top.edits, top.gain, diverges};
    extension.steps.resize(kept + 1);
    auto step = extension.steps.end();
    for (int i = kept; i >= 0; i = states_[i].parent) {
      const State& own = states_[i];
      const int edits = own.edits - (own.parent < 0 ? 0 : states_[own.parent].edits);
      *--step = {own.tile, own.end, true, std::uint8_t(std::max(0, edits))};
    }
    extension.steps.erase(extension.steps.begin(), step);
    return extension;
  }

  const TileGraph& graph_;
  Span<Base> read_;
  const BitPlanes& planes_;
  int start_;
  const Tolerance& tolerance_;
  std::vector<State> states_;
  std::vector<std::pair<int, align::Band>> open_;
  bool branched_ = false;
};

}  // namespace

Extension extend(const TileGraph& graph, const Query& read, int start, Place place,
                 const Tolerance& tolerance) {
  return with_newer_instructions([&] { return Beam(graph, read, start, tolerance).run(place); });
}

}  // namespace spantig::tiles
