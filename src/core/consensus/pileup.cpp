#include "consensus/pileup.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "consensus/thresholds.hpp"

namespace spantig::consensus {
namespace {

// The chance of a read given a template, summed over all alignments.
double likelihood(const std::string& text, Span<Base> read, const ErrorModel& model) {
  const double stray = model.insertion * (1 - model.stutter) / 4, changed = model.substitution / 3;
  const double doubled = stray + model.insertion * model.stutter;
  const double same = 1 - model.substitution - model.insertion - model.deletion;
  thread_local std::vector<double> storage;
  storage.assign(read.size() + 1, 1);
  double* row = storage.data();
  for (Index i = 1; i <= read.size(); ++i) row[i] = row[i - 1] * stray;
  for (const Base base : text) {
    double diagonal = row[0], left = row[0] *= model.deletion;
    for (Index i = 1; i <= read.size(); ++i) {
      const double above = row[i];
      const bool matches = read[i - 1] == base;
      const double entering = diagonal * (matches ? same : changed) + above * model.deletion;
      row[i] = left = entering + left * (matches ? doubled : stray);
      diagonal = above;
    }
  }
  return row[read.size()] + 1e-300;
}

// The last bases of a unitig, or its first; none if there is no unitig.
std::vector<Base> edge_of(const Draft& draft, int unitig, Index max_size, bool last) {
  if (unitig < 0) return {};
  const auto& bases = draft.unitigs[unitig / 2].bases;
  const Index size = std::min<Index>({max_size, kBasesBeside, count_of(bases)});
  const auto first = last != (unitig % 2 == 1) ? bases.end() - size : bases.begin();
  std::vector<Base> edge(first, first + size);
  if (unitig % 2) reverse_complement(edge.data(), edge.data() + size);
  return edge;
}

// The bases beside one end of a unitig that all its neighbours there share. A fork is often some
// way short of where the copies of a repeat part, and reads that end in between stop at the fork.
std::vector<Base> shared_edge(const Draft& draft, const Pane& pane, bool below) {
  std::set<int> neighbours;
  for (const Stretch* own : pane.stretches)
    neighbours.insert(below ? own->unitig_below : own->unitig_above);
  neighbours.erase(-1);
  if (neighbours.size() < 2) return {};
  std::vector<Base> shared = edge_of(draft, *neighbours.begin(), kBasesBeside, below);
  for (const int neighbour : neighbours) {
    if (edge_of(draft, neighbour, kBasesBeside, below) != shared) return {};
  }
  return shared;
}

}  // namespace

std::vector<Pane> panes_of(const Draft& draft) {
  std::vector<Pane> panes;
  for (int unitig = 0; unitig < count_of(draft.unitigs); ++unitig) {
    const int tiles = draft.unitigs[unitig].tile_starts.size() - 1;
    const Index first = count_of(panes);
    for (int tile = 0; tile < tiles; tile += kTilesInPane) {
      panes.push_back({unitig, tile, std::min(tiles, tile + kTilesInPane), {}});
    }
    for (const bool tied : {false, true}) {
      for (const Stretch& own : draft.stretches[unitig]) {
        const int last = own.last_tile - 1;
        for (int i = own.first_tile / kTilesInPane; own.tied == tied && i <= last / kTilesInPane;
             ++i) {
          panes[first + i].stretches.push_back(&own);
        }
      }
    }
  }
  return panes;
}

bool Fragment::covers(int from, int to) const {
  return start + kUnsureEnd <= from && to + kUnsureEnd <= end;
}

int Fragment::base_at(int position) const {
  auto before = [](const align::Difference& one, int at) { return one.start < at; };
  const auto next = std::lower_bound(differences.begin(), differences.end(), position, before);
  const int base = next == differences.begin()
                       ? position - start
                       : next[-1].read_end + std::max(0, position - next[-1].end);
  return std::min<int>(base, bases.size());
}

Pileup::Pileup(const Draft& draft, const Pane& pane, const ReadSet& reads, int max_depth)
    : text_(draft.unitigs[pane.unitig].bases) {
  const std::vector<int>& starts = draft.unitigs[pane.unitig].tile_starts;
  start_ = starts[pane.first_tile], end_ = starts[pane.last_tile];
  depths_.resize(end_ - start_ + 1);
  std::vector<int> tile_depths(pane.last_tile - pane.first_tile);
  const auto shared_below = shared_edge(draft, pane, true),
             shared_above = shared_edge(draft, pane, false);
  for (const Stretch* own : pane.stretches) {
    const int own_last = own->last_tile;
    const auto from = tile_depths.begin() + std::max(0, own->first_tile - pane.first_tile);
    const auto to = tile_depths.end() - std::max(0, pane.last_tile - own_last);
    if (*std::min_element(from, to) >= max_depth) continue;
    std::for_each(from, to, [](int& depth) { ++depth; });

    const int first = std::max(own->first_tile, pane.first_tile - kTilesBeside);
    const int last = std::min(own_last, pane.last_tile + kTilesBeside);
    Fragment fragment{own,
                      starts[first] + (first == own->first_tile ? own->unused_low : 0),
                      starts[last] - (last == own_last ? own->unused_high : 0),
                      {},
                      {}};
    const Index read = draft.routes[own->route].read, length = reads.length(read);
    int begin = own->mark(first), end = own->mark(last);
    if (fragment.end - fragment.start <= 2 * kUnsureEnd || end <= begin) continue;
    // At the ends of a unitig, the bases beside it show where an indel belongs.
    std::vector<Base> text = edge_of(draft, first == 0 ? own->unitig_below : -1, begin, true);
    auto above =
        edge_of(draft, last + 1 == count_of(starts) ? own->unitig_above : -1, length - end, false);
    if (text.empty() && fragment.start == 0 && begin >= count_of(shared_below)) text = shared_below;
    if (above.empty() && fragment.end == count_of(text_) && length - end >= count_of(shared_above))
      above = shared_above;
    const int below = text.size();
    text.insert(text.end(), text_.begin() + fragment.start, text_.begin() + fragment.end);
    text.insert(text.end(), above.begin(), above.end());
    fragment.start -= below, begin -= below, fragment.end += above.size(), end += above.size();
    if (own->reverse) std::tie(begin, end) = std::pair(length - end, length - begin);
    const Fetched fetched = reads.bases(read, begin, end);
    auto& bases = fragment.bases = {fetched.begin(), fetched.end()};
    if (own->reverse) reverse_complement(bases.data(), bases.data() + bases.size());
    fragment.differences = align::find_differences(text, bases);
    for (align::Difference& one : fragment.differences)
      one.start += fragment.start, one.end += fragment.start;
    depths_[std::clamp(fragment.start + kUnsureEnd, start_, end_) - start_] += fragment.weight();
    depths_[std::clamp(fragment.end - kUnsureEnd, start_, end_) - start_] -= fragment.weight();
    fragments_.push_back(std::move(fragment));
  }
  std::partial_sum(depths_.begin(), depths_.end(), depths_.begin());
}

std::vector<Edit> Pileup::proposals(double share, double min_votes) const {
  // At each position: an insertion of each base, a substitution by each, and a deletion. A long
  // indel votes for its single bases too, since errors seldom leave two reads with the same one.
  constexpr int kChanged = 4, kDeleted = 8;
  std::vector<std::array<float, 9>> votes(end_ - start_);
  std::vector<float> most(end_ - start_);
  std::map<std::tuple<int, int, std::string>, double> long_votes;
  for (const Fragment& own : fragments_) {
    for (const auto& [from, to, read_start, read_end] : own.differences) {
      if (from < start_ || from >= end_ || to > count_of(text_) ||
          !own.covers(from, std::max(to, from + 1)))
        continue;
      const Base *first = own.bases.data() + read_start, *last = own.bases.data() + read_end;
      if (std::find(first, last, 'N') != last) continue;
      if (to - from + last - first > 1 && (from == to || first == last)) {
        long_votes[{from, to, std::string(first, last)}] += own.weight();
      }
      unsigned kinds = first == last ? 1 << kDeleted : 0;
      for (; first < last; ++first) kinds |= 1 << (code_of(*first) + kChanged * (to > from));
      for (int position = from; position < std::min(end_, std::max(to, from + 1)); ++position) {
        for (unsigned rest = kinds; rest; rest &= rest - 1) {
          float& count = votes[position - start_][__builtin_ctz(rest)];
          most[position - start_] = std::max(most[position - start_], count += own.weight());
        }
      }
    }
  }

  std::vector<Edit> edits;
  auto needed = [&](int position) {
    return std::max({share * depth_at(position), min_votes, kMinVotes});
  };
  for (const auto& [key, count] : long_votes) {
    const auto& [from, to, bases] = key;
    if (count >= needed(from)) edits.push_back({from, to, bases, count});
  }
  for (int position = start_; position < end_; ++position) {
    const double enough = needed(position);
    for (int kind = 0; kind <= kDeleted && most[position - start_] >= enough; ++kind) {
      if (const double count = votes[position - start_][kind]; count >= enough) {
        edits.push_back({position, position + (kind >= kChanged),
                         std::string(kind != kDeleted, base_of(kind % 4)), count});
      }
    }
  }
  std::stable_sort(edits.begin(), edits.end(),
                   [](const Edit& a, const Edit& b) { return a.start < b.start; });
  return edits;
}

std::pair<int, int> Pileup::reach_of(const Edit& edit) const {
  if (edit.end - edit.start == count_of(edit.bases)) return {edit.start, edit.end};
  const std::string unit =
      edit.bases.empty()
          ? std::string(&text_[edit.start], &text_[edit.start] + edit.end - edit.start)
          : edit.bases;
  const int max_end = std::min<Index>(text_.size(), edit.end + kMaxSlide);
  int end = edit.end;
  while (end < max_end && text_[end] == unit[(end - edit.end) % unit.size()]) ++end;
  return {edit.start, end};
}

std::vector<float> Pileup::evidence_for(const Edit& edit, const ErrorModel& model) const {
  const auto [low, high] = reach_of(edit);
  std::vector<float> evidence;
  std::string kept, edited;
  for (const Fragment& own : fragments_) {
    if (!own.covers(low, high)) {
      evidence.push_back(0);
      continue;
    }
    const int from = std::max({0, own.start, low - kContext}),
              to = std::min({int(text_.size()), own.end, high + kContext});
    edited = kept.assign(text_.begin() + from, text_.begin() + to);
    edited.replace(edit.start - from, edit.end - edit.start, edit.bases);
    const int begin = own.base_at(from);
    const Span<Base> read(own.bases.data() + begin, own.base_at(to) - begin);
    evidence.push_back(std::log(likelihood(edited, read, model) / likelihood(kept, read, model)));
  }
  return evidence;
}

}  // namespace spantig::consensus
