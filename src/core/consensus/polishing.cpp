#include "consensus/polishing.hpp"

#include "base/parallel.hpp"
#include "consensus/thresholds.hpp"

namespace spantig::consensus {
namespace {

struct Choice {
  Edit edit;
  double score;
  int low, high;  // no other edit of the round may lie here
};

struct Outcome {
  std::vector<Choice> choices;
  PolishTally tally{};
};

bool is_near_a_change(const DraftUnitig& unitig, int start, int end) {
  const auto next =
      std::lower_bound(unitig.changed.begin(), unitig.changed.end(), start - kRecheckReach);
  return !unitig.is_polished || (next != unitig.changed.end() && *next < end + kRecheckReach);
}

Outcome judge(const Pileup& pileup, const DraftUnitig& unitig,
              const std::optional<ErrorModel>& model) {
  Outcome outcome;
  for (const Fragment& own : pileup.fragments()) {
    outcome.tally.bases += own.end - own.start;
    for (const align::Difference& one : own.differences) {
      const int lost = one.end - one.start, gained = one.read_end - one.read_start;
      if (lost && gained) {
        ++outcome.tally.substitutions;
        continue;
      }
      outcome.tally.deletions += lost, outcome.tally.insertions += gained;
      if (one.start >= 0 && one.start < count_of(unitig.bases)) {
        const auto first = own.bases.begin() + one.read_start;
        outcome.tally.doubling_insertions +=
            std::count(first, first + gained, unitig.bases[one.start]);
      }
    }
  }
  for (Edit& edit : pileup.proposals(model ? kContestedShare : kMajority, 0)) {
    if (!is_near_a_change(unitig, edit.start, edit.end)) continue;
    const int size = std::max<int>(edit.end - edit.start, edit.bases.size());
    // An insertion lies between two positions, and so positions count double.
    const int low = 2 * edit.start + (edit.end > edit.start),
              high = std::max(2 * edit.end, low + 1);
    if (!model || edit.votes >= kClearShare * pileup.depth_at(edit.start)) {
      outcome.choices.push_back({edit, 1e6 + edit.votes * size, low, high});
      continue;
    }
    const std::vector<float> evidence = pileup.evidence_for(edit, *model);
    double score = 0;
    for (Index i = 0; i < count_of(evidence); ++i) {
      score += pileup.fragments()[i].weight() *
               std::clamp<double>(evidence[i], -kMaxEvidence * size, kMaxEvidence * size);
    }
    const int reach = 2 * pileup.reach_of(edit).second;
    if (score > kMinEditScore)
      outcome.choices.push_back({edit, score, low - 2 * kEditSpacing, reach + 2 * kEditSpacing});
  }
  return outcome;
}

// The best first, and none that touches a better one.
std::vector<Edit> compatible(std::vector<Choice> choices, int length, KeptEnds kept) {
  std::stable_sort(choices.begin(), choices.end(),
                   [](auto& a, auto& b) { return a.score > b.score; });
  std::vector<bool> taken(2 * length + 2);
  std::vector<Edit> edits;
  for (Choice& one : choices) {
    const auto from = taken.begin() + std::max(0, one.low),
               to = taken.begin() + std::min(one.high, 2 * length + 2);
    if (one.edit.start < kept.front || one.edit.end > length - kept.back ||
        std::find(from, to, true) != to)
      continue;
    std::fill(from, to, true);
    edits.push_back(std::move(one.edit));
  }
  std::sort(edits.begin(), edits.end(),
            [](auto& a, auto& b) { return std::pair(a.start, a.end) < std::pair(b.start, b.end); });
  return edits;
}

void apply(const std::vector<Edit>& edits, DraftUnitig& unitig) {
  std::vector<Base> bases;
  unitig.changed.clear();
  auto tile = unitig.tile_starts.begin();
  int done = 0;
  auto copy_to = [&](int position) {
    for (; tile != unitig.tile_starts.end() && *tile <= position; ++tile) {
      *tile = bases.size() + std::max(0, *tile - done);
    }
    bases.insert(bases.end(), unitig.bases.begin() + done, unitig.bases.begin() + position);
  };
  for (const Edit& edit : edits) {
    copy_to(edit.start);
    unitig.changed.push_back(bases.size());
    bases.insert(bases.end(), edit.bases.begin(), edit.bases.end());
    done = edit.end;
  }
  copy_to(unitig.bases.size());
  unitig.bases = std::move(bases);
}

}  // namespace

PolishTally polish(Draft& draft, const ReadSet& reads, const std::optional<ErrorModel>& model,
                   Span<KeptEnds> kept, int max_depth, int threads) {
  const std::vector<Pane> panes = panes_of(draft);
  auto outcomes = map_batches(count_of(panes), 1, threads, [&](Index i, Index) {
    const Pane& pane = panes[i];
    const DraftUnitig& unitig = draft.unitigs[pane.unitig];
    const auto& starts = unitig.tile_starts;
    if (!is_near_a_change(unitig, starts[pane.first_tile], starts[pane.last_tile]))
      return Outcome{};
    return judge(Pileup(draft, pane, reads, max_depth), unitig, model);
  });

  PolishTally total{};
  std::vector<std::vector<Choice>> choices(draft.unitigs.size());
  for (Index i = 0; i < count_of(panes); ++i) {
    auto& [own, tally] = outcomes[i];
    std::move(own.begin(), own.end(), std::back_inserter(choices[panes[i].unitig]));
    total.bases += tally.bases, total.substitutions += tally.substitutions;
    total.insertions += tally.insertions, total.deletions += tally.deletions;
    total.doubling_insertions += tally.doubling_insertions;
  }
  for (Index i = 0; i < count_of(draft.unitigs); ++i) {
    DraftUnitig& unitig = draft.unitigs[i];
    const std::vector<Edit> edits =
        compatible(std::move(choices[i]), unitig.bases.size(), kept.size() ? kept[i] : KeptEnds{});
    apply(edits, unitig);
    unitig.is_polished = model.has_value();
    total.edits += count_of(edits);
  }
  return total;
}

}  // namespace spantig::consensus
