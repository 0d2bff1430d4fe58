#include "polish/votes.hpp"

#include <numeric>

#include "base/parallel.hpp"

namespace spantig::polish {
namespace {

// Reads, by whether they are tied and by their strand.
struct Counts {
  int of[2][2] = {};

  int on(int strand) const { return of[0][strand] + of[1][strand]; }
};

struct Ballot {
  Index start;
  std::uint64_t key;  // equal for the same edit at that start
  const Lane* lane;
  const Mismatch* mismatch;
};

struct PaneVotes {
  std::vector<Replacement> contested;
  std::vector<Recurrent> recurrent;
  std::vector<std::pair<Index, Index>> suspect;
};

double binomial_term(int depth, int count, double chance) {
  double term = 1;
  for (int i = 0; i < count; ++i) term *= chance * (depth - i) / (i + 1);
  return term;
}

class PaneCounter {
 public:
  PaneCounter(const ReadPile& pile, Index pane)
      : pile_(pile), text_(pile.text()), pane_(pane), lanes_(pile.lanes(pane)) {
    std::tie(low_, high_) = text_.bounds_of(pane);
    begun_.resize(high_ - low_ + kMargin), ended_.resize(begun_.size());
    for (const Lane& lane : lanes_) {
      auto count = [&](std::vector<Counts>& counts, Index at) {
        if (at - low_ < count_of(counts))
          ++counts[std::max<Index>(0, at - low_)].of[lane.track.tied][lane.track.reverse];
      };
      count(begun_, lane.low + kFlank), count(ended_, lane.high - kFlank + 1);
    }
    for (auto* counts : {&begun_, &ended_}) {
      for (Index at = 1; at < count_of(*counts); ++at) {
        for (int i = 0; i < 4; ++i)
          (*counts)[at].of[i / 2][i % 2] += (*counts)[at - 1].of[i / 2][i % 2];
      }
    }
  }

  PaneVotes count() {
    std::vector<Ballot> ballots, long_ones;
    std::vector<int> at_start(high_ - low_);
    for (const Lane& lane : lanes_) {
      lane.for_each_mismatch(low_ - kLongIndel, high_ + kMaxSlide, [&](const Mismatch& one) {
        if (std::abs(one.lost - one.gained) >= kLongIndel) {
          if (std::max(one.lost, one.gained) <= kMaxIndel)
            long_ones.push_back({edit_of(lane, one).start, 0, &lane, &one});
        } else if (one.is_substitution() || one.is_gap()) {
          const Ballot ballot = ballot_of(lane, one);
          if (ballot.start < low_ || ballot.start >= high_) return;
          ballots.push_back(ballot), ++at_start[ballot.start - low_];
        }
      });
    }
    auto is_alone = [&](const Ballot& one) {
      const Counts depth = spanning(one.start, one.start);
      return at_start[one.start - low_] == 1 && std::min(depth.of[0][0], depth.of[0][1]) > 2;
    };
    ballots.erase(std::remove_if(ballots.begin(), ballots.end(), is_alone), ballots.end());
    for_each_group(ballots, [](auto& a, auto& b) { return a.start == b.start && a.key == b.key; });
    for_each_group(long_ones, [](auto& a, auto& b) { return b.start <= a.start + kLongIndel; });
    return std::move(found_);
  }

 private:
  static constexpr int kMargin = 2 * kMaxSlide;

  Replacement edit_of(const Lane& lane, const Mismatch& one) const {
    const Base* first = lane.track.bases(one.read, one.read + one.gained);
    std::string bases(first, first + one.gained);
    Base* own = reinterpret_cast<Base*>(bases.data());
    if (lane.track.reverse) reverse_complement(own, own + one.gained);
    const Index start = lane.track.reverse ? lane.high - one.text - one.lost : lane.low + one.text;
    if (start < low_ - kMaxIndel) return {start, start + one.lost, bases, start, start + one.lost};
    return normalized(text_, start, start + one.lost, std::move(bases));
  }

  Ballot ballot_of(const Lane& lane, const Mismatch& one) const {
    const Track& track = lane.track;
    if (one.is_substitution()) {
      const Base base = track.base(one.read);
      return {track.reverse ? lane.high - one.text - 1 : lane.low + one.text,
              std::uint64_t(16 + 1) << 32 | (code_of(base) ^ 2 * track.reverse), &lane, &one};
    }
    const Replacement edit = edit_of(lane, one);
    std::uint32_t bases = 0;
    for (const char base : edit.bases) bases = bases << 2 | code_of(base);
    return {edit.start, std::uint64_t(16 * one.lost + one.gained) << 32 | bases, &lane, &one};
  }

  Counts spanning(Index start, Index end) const {
    Counts depth = begun_[start - low_];
    const Counts& gone = ended_[std::min(end - low_, count_of(ended_) - 1)];
    for (int i = 0; i < 4; ++i)
      depth.of[i / 2][i % 2] = std::max(0, depth.of[i / 2][i % 2] - gone.of[i / 2][i % 2]);
    return depth;
  }

  template <class Together>
  void for_each_group(std::vector<Ballot>& ballots, Together together) {
    std::sort(ballots.begin(), ballots.end(), [](const Ballot& a, const Ballot& b) {
      return std::tie(a.start, a.key, a.lane, a.mismatch) <
             std::tie(b.start, b.key, b.lane, b.mismatch);
    });
    for (Index first = 0, last = 1; first < count_of(ballots); first = last++) {
      while (last < count_of(ballots) && together(ballots[last - 1], ballots[last])) ++last;
      judge(&ballots[first], &ballots[first] + (last - first));
    }
  }

  void judge(Ballot* first, Ballot* last) {
    Counts shown;
    double quality[2] = {};
    for (const Ballot* one = first; one < last; ++one) {
      const Track& track = one->lane->track;
      const int at = one->mismatch->read;
      ++shown.of[track.tied][track.reverse];
      const int own = std::min(track.quality(at - !one->mismatch->gained), track.quality(at));
      quality[track.reverse] += (std::min(own, 40) + 1) / (pile_.mean_quality() + 1);
    }
    const bool is_long = !first->key;
    const Ballot* typical = is_long ? median_of(first, last) : first;
    Replacement edit = edit_of(*typical->lane, *typical->mismatch);
    if (edit.start < low_ || edit.start >= high_ || edit.bases.find('N') != edit.bases.npos) return;
    Counts depth = spanning(edit.start, edit.high);
    for (int i = 0; i < 4; ++i)
      depth.of[i / 2][i % 2] = std::max(depth.of[i / 2][i % 2], shown.of[i / 2][i % 2]);

    const int all_shown[] = {shown.on(0), shown.on(1)}, all[] = {depth.on(0), depth.on(1)};
    bool is_suspect = 2 * all_shown[0] > all[0] && 2 * all_shown[1] > all[1];
    for (const int strand : {0, 1}) {
      quality[strand] /= std::max(1, all_shown[strand]);
      // If the other strand's miscall got into the contig, this one is sure and of one mind.
      is_suspect |= all_shown[strand] >= std::max(2.0, 0.9 * all[strand]) &&
                    quality[strand] >= kConfidentShare;
    }
    if (is_suspect) found_.suspect.emplace_back(edit.low, edit.high);
    for (int strand = 0; strand < 2 && !is_suspect && !is_long; ++strand) {
      const int count = shown.of[0][strand];
      const double chance = binomial_term(depth.of[0][strand], count, pile_.error_rate() / 5);
      if (count >= 2 && chance < kRecurrenceChance) add_recurrent(edit, strand);
    }
    if (is_contested(shown.of[0], depth.of[0], quality) || is_contested(all_shown, all, quality)) {
      if (is_long) edit.low -= kLongIndel, edit.high += kLongIndel;
      found_.contested.push_back(std::move(edit));
    }
  }

  // Of the reads with about the usual length, the one that has the fewest bases unaligned.
  static const Ballot* median_of(Ballot* first, Ballot* last) {
    auto net = [](const Ballot& one) { return one.mismatch->gained - one.mismatch->lost; };
    std::stable_sort(first, last, [&](auto& a, auto& b) { return net(a) < net(b); });
    const int usual = net(first[(last - first) / 2]);
    return std::min_element(first, last, [&](auto& a, auto& b) {
      return std::pair(net(a) != usual, a.mismatch->lost) <
             std::pair(net(b) != usual, b.mismatch->lost);
    });
  }

  // `quality` is that of each strand's votes, over the mean of all bases.
  bool is_contested(const int* shown, const int* depth, const double* quality) const {
    const int votes = shown[0] + shown[1], reads = depth[0] + depth[1];
    if (!votes) return false;
    const double rate = pile_.error_rate();
    const double sureness = (shown[0] * quality[0] + shown[1] * quality[1]) / votes;
    const double weight = std::min(1.0, kPoorVote + (1 - kPoorVote) * sureness / kConfidentShare);
    // A read with another error beside the site votes for neither.
    const double against = reads * (1 - rate) * (1 - rate) * (1 - rate) - votes;
    if (against - weight * votes < kSafeLead + kSafeLeadShare * reads * (1 - 3 * rate)) return true;
    int confident = 0;
    for (const int strand : {0, 1}) {
      if (quality[strand] < kConfidentShare) continue;
      if (3 * shown[strand] > 2 * depth[strand]) return true;
      confident += shown[strand];
    }
    return confident >= std::max(2.0, (kMinConfidentVotes + 2 * rate) * reads);
  }

  void add_recurrent(const Replacement& edit, bool reverse) {
    const Index lost = edit.end - edit.start, length = edit.high - edit.start;
    if (lost > 1 || edit.bases.size() > 1 || length > kShortHomopolymer) return;
    const Index kind = edit.bases.empty() ? Index(kShorter)
                       : lost             ? Index(code_of(edit.bases[0]) ^ 2 * reverse)
                       : length           ? Index(kLonger)
                                          : Index(kInserted);
    found_.recurrent.push_back({reverse ? text_.mirrored(edit.high) : edit.start, kind});
  }

  const ReadPile& pile_;
  const BothStrands& text_;
  Index pane_, low_, high_;
  std::vector<Lane> lanes_;
  std::vector<Counts> begun_, ended_;  // the lanes that have done so by each base, flanks apart
  PaneVotes found_;
};

}  // namespace

Replacement normalized(const BothStrands& text, Index start, Index end, std::string bases) {
  if (start < end && !bases.empty()) return {start, end, std::move(bases), start, end};
  auto last = [&] { return bases.empty() ? text[end - 1] : Base(bases.back()); };
  for (int slid = 0; slid < kMaxSlide && text[start - 1] == last() && last() != 'N'; ++slid) {
    if (!bases.empty()) std::rotate(bases.begin(), bases.end() - 1, bases.end());
    --start, --end;
  }
  Index high = end;
  auto next = [&] {
    return bases.empty() ? text[start + high - end] : Base(bases[(high - end) % bases.size()]);
  };
  while (high < end + kMaxSlide && text[high] == next() && text[high] != 'N') ++high;
  return {start, end, std::move(bases), start, high};
}

Votes count_votes(const ReadPile& pile, int threads) {
  Votes votes;
  votes.suspect.resize(pile.text().half());
  auto panes = map_batches(pile.text().panes(), 1, threads,
                           [&](Index pane, Index) { return PaneCounter(pile, pane).count(); });
  for (PaneVotes& own : panes) {
    votes.contested.push_back(std::move(own.contested));
    votes.recurrent.insert(votes.recurrent.end(), own.recurrent.begin(), own.recurrent.end());
    for (const auto& [low, high] : own.suspect)
      std::fill(votes.suspect.begin() + low - 1, votes.suspect.begin() + high + 1, true);
  }
  return votes;
}

std::vector<ThinStretch> thin_stretches(const std::vector<const ReadPile*>& piles) {
  const BothStrands& text = piles[0]->text();
  std::vector<ThinStretch> found;
  for (Index pane = 0; pane < text.panes(); ++pane) {
    const auto [low, high] = text.bounds_of(pane);
    const Index contig = text.contig_of_pane[pane], origin = text.contigs[contig].origin;
    std::vector<int> steps(high - low + 1);
    for (const ReadPile* pile : piles) {
      for (const Lane& lane : pile->lanes(pane))
        ++steps[std::max(lane.low, low) - low], --steps[std::min(lane.high, high) - low];
    }
    for (Index at = low - origin, depth = 0; at < high - origin; ++at) {
      if ((depth += steps[at + origin - low]) > 1 || text[origin + at] == 'N') continue;
      if (found.empty() || found.back().contig != contig || found.back().end != at ||
          found.back().depth != depth)
        found.push_back({contig, at, at, depth});
      ++found.back().end;
    }
  }
  return found;
}

}  // namespace spantig::polish
