#include "extend/missing_mates.hpp"

#include "extend/thresholds.hpp"

namespace spantig::extend {

double emptiest_stretch(Span<double> marks, double total) {
  double best = 0, running = 0, last = 0;
  for (Index i = 0; i <= marks.size(); ++i) {
    const double mark = i < marks.size() ? marks[i] : total;
    running += (kDepthAllowance - kStrayShare) * (mark - last);
    best = std::max(best, running);
    running = std::max(0.0, running + std::log(kStrayShare / kDepthAllowance));
    last = mark;
  }
  return best;
}

const MissingMates::Expectation& MissingMates::expectation(int number, Index at) {
  const InsertModel& library = end_.model().libraries[number];
  // Nearby bases expect much the same, on the scale of the inserts' spread.
  const Index grain = 1 + (library.longest - library.shortest) / 64;
  at = end_.size() + (at - end_.size()) / grain * grain + grain / 2;
  auto [entry, is_new] = known_.try_emplace({number, at});
  Expectation& own = entry->second;
  if (!is_new) return own;

  const Index last_end = at - end_.model().min_overlap + library.read_length;
  own.first = at - library.longest;
  own.before.reserve(last_end - library.shortest - own.first + 2);
  ByTier sums{};
  own.before.push_back(sums);
  for (Index start = own.first; start <= last_end - library.shortest; ++start) {
    const double chance = library.chance_up_to(last_end - start) - library.chance_up_to(at - start);
    add_from_tier(sums, end_.tier(number, start), library.rate * chance);
    own.before.push_back(sums);
  }
  return own;
}

double MissingMates::expected(Index at) {
  double sum = 0;
  for (int library = 0; library < count_of(end_.model().libraries); ++library) {
    if (end_.model().libraries[library].used())
      sum += expectation(library, at).before.back().back();
  }
  return sum;
}

std::vector<double> MissingMates::penalties(Index at, const std::vector<CloudRead>& reads) {
  std::vector<double> found(end_.model().libraries.size());
  std::vector<Index> starts;
  std::vector<double> marks;
  for (int library = 0; library < count_of(end_.model().libraries); ++library) {
    if (!end_.model().libraries[library].used()) continue;
    starts.clear();
    for (const CloudRead& read : reads) {
      const PairAnchor& anchor = end_.anchors()[read.anchor];
      if (anchor.library == library) starts.push_back(anchor.start);
    }
    std::sort(starts.begin(), starts.end());
    const Expectation& own = expectation(library, at);
    double& worst = found[library];
    for (int tier = 1; tier <= kTiers; ++tier) {
      marks.clear();
      for (const Index start : starts) {
        const int its_tier = end_.tier(library, start);
        if (its_tier == 0 || its_tier > tier) continue;
        const Index place = std::clamp<Index>(start - own.first, 0, count_of(own.before) - 1);
        marks.push_back(own.before[place][tier - 1]);
      }
      // The longer the scale, the more stretches have a chance to be empty.
      const double total = own.before.back()[tier - 1];
      worst =
          std::max(worst, emptiest_stretch(marks, total) - std::log1p(kStretchesPerRead * total));
    }
  }
  return found;
}

}  // namespace spantig::extend
