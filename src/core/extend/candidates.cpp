#include "extend/candidates.hpp"

#include "extend/cloud_walk.hpp"
#include "extend/missing_mates.hpp"
#include "extend/thresholds.hpp"
#include "pairs/solid_unitigs.hpp"

namespace spantig::extend {
namespace {

struct Branch {
  unsigned code;
  double prior = 0;
  std::vector<double> missing{};
  double penalty = prior;  // with what `missing` adds
  double objection = 0;

  double cost() const { return penalty + objection; }
};

// With no read at the tip, K-mers lead on: anywhere while no mate can be expected, as behind a
// short seed, and otherwise only through unique sequence.
std::vector<Branch> branches_by_depth(const PairModel& model, const CloudWalk& walk,
                                      MissingMates& missing) {
  const pairs::KmerDepths& depths = model.index.depths();
  const pairs::RollingKmer& kmer = walk.last_kmer();
  auto codes = pairs::solid_successors(model.index, kmer, model.index.solid());
  if (codes.empty()) codes = pairs::solid_successors(model.index, kmer, 2);
  double total = 0;
  for (const unsigned code : codes) total += depths.depth(kmer.then(code));
  const bool unique = codes.size() == 1 && model.tier_of(total) <= 1;
  if (!depths.depth(kmer) || (!unique && missing.expected(walk.tip()) >= kFewReads)) return {};
  std::vector<Branch> choices;
  for (const unsigned code : codes) {
    choices.push_back({code, std::log(total / depths.depth(kmer.then(code)))});
  }
  return choices;
}

// Behind a short seed, K-mers also join one copy of a repeat to another, but then no read lies
// across the join. So a base costs the reads that should end at it, once several are missing.
void charge_missing_reads(const GrowingEnd& end, CandidateExtension& candidate) {
  const Index tip = end.size() + count_of(candidate.bases);
  double rate = 0;
  Index longest = 0;
  for (const InsertModel& library : end.model().libraries) {
    if (library.read_length > tip) continue;
    rate += 2 * kDepthAllowance * library.rate;
    longest = std::max(longest, library.read_length);
  }
  if (rate == 0) return;
  const Index recent = std::ceil(kFewReads / rate);
  const Index from = std::clamp(tip - longest - recent, end.origin(), end.size());
  std::vector<Base> text(end.bases_from(from), end.bases_from(end.size()));
  text.insert(text.end(), candidate.bases.begin(), candidate.bases.end());
  text.erase(text.begin(), text.end() - std::min(count_of(text), longest + recent));
  for (const pairs::ReadPlace& place : end.model().index.place(text)) {
    // A read that was cut short may lie within the repeat.
    const InsertModel& library =
        end.model().libraries[end.model().index.reads().library(place.read)];
    if (place.end > count_of(text) - recent &&
        place.end - place.start >= kWholeRead * library.read_length)
      return;
  }
  candidate.cost += rate;
  candidate.prior += rate;
}

// The next bases that the cloud offers. Within a unitig there is one, at no cost.
std::vector<Branch> branches_by_cloud(const CloudWalk& walk, MissingMates& missing) {
  const auto& counts = walk.next_base_counts();
  const int min_reads = *std::max_element(counts.begin(), counts.end()) > kFewReads ? 2 : 1;
  std::vector<Branch> choices;
  for (unsigned code = 0; code < 4; ++code) {
    if (counts[code] >= min_reads) choices.push_back({code});
  }
  if (choices.size() == 1) return choices;

  const BaseVotes votes = walk.votes();
  const double weight = std::accumulate(votes.weight.begin(), votes.weight.end(), 1e-300);
  for (Branch& choice : choices) {
    // Among copies that the anchors cannot tell apart, ours is any one: the share is a prior.
    const double share = std::max(kMinShare, votes.weight[choice.code] / weight);
    choice.prior = -std::log(share);
    choice.missing = missing.penalties(walk.tip(), walk.reads_with(choice.code));
    choice.penalty = choice.prior + walk.new_penalty(choice.missing);
    choice.objection = votes.objection[choice.code];
  }
  return choices;
}

// If pairs object to both bases, their anchors only looked single-copy, so that lessens the lead.
void note_close_forks(const PairModel& model, CloudWalk& walk, const Branch& taken,
                      const std::vector<Branch>& choices) {
  if (walk.reads().empty()) return;
  for (const Branch& rival : choices) {
    const double lead = rival.cost() - taken.cost() - taken.objection;
    if (&rival == &taken || lead > kMaxPenalty) continue;
    const int depth = model.index.depths().depth(walk.last_kmer().then(rival.code));
    if (model.tier_of(depth) == 0 || depth < kMinCopyDepth * model.unit_depth) continue;
    walk.candidate.close_forks.push_back(
        {count_of(walk.candidate.bases), base_of(rival.code), lead});
  }
}

// Takes the best branch, and starts a new walk down each other that has a chance.
void branch(const PairModel& model, CloudWalk& walk, std::vector<Branch> choices,
            std::vector<CloudWalk>& others) {
  std::stable_sort(choices.begin(), choices.end(),
                   [](const Branch& a, const Branch& b) { return a.cost() < b.cost(); });
  const Branch& best = choices[0];
  walk.candidate.unitigs += choices.size() > 1;
  for (auto other = choices.begin() + 1; other < choices.end(); ++other) {
    if (other->penalty - best.penalty > kMaxPenalty ||
        other->objection - best.objection > kMaxObjection) {
      walk.candidate.margin = std::min(walk.candidate.margin, other->cost() - best.cost());
      continue;
    }
    others.push_back(walk);
    note_close_forks(model, others.back(), *other, choices);
    others.back().pay(other->missing, other->prior);
    others.back().take(other->code);
  }
  if (choices.size() > 1) {
    note_close_forks(model, walk, best, choices);
    walk.pay(best.missing, best.prior);
  }
  walk.take(best.code);
}

bool cheaper(const CloudWalk& a, const CloudWalk& b) { return a.candidate.cost < b.candidate.cost; }

// Where even the best walk draws objections, the others may lag behind it by as much more.
void keep_cheapest(std::vector<CloudWalk>& walks, Index max_walks, double max_lag) {
  if (walks.size() < 2) return;
  const auto [best, worst] = std::minmax_element(walks.begin(), walks.end(), cheaper);
  const double limit = best->candidate.cost + std::max(0.0, best->candidate.cost) + max_lag;
  if (count_of(walks) <= max_walks && worst->candidate.cost <= limit) return;
  std::stable_sort(walks.begin(), walks.end(), cheaper);
  Index kept = 1;
  while (kept < max_walks && walks[kept].candidate.cost <= limit) ++kept;
  const double first_cut = walks[kept].candidate.cost;
  walks.erase(walks.begin() + kept, walks.end());
  for (CloudWalk& walk : walks) {
    walk.candidate.margin = std::min(walk.candidate.margin, first_cut - walk.candidate.cost);
  }
}

}  // namespace

std::vector<CandidateExtension> find_extensions(const GrowingEnd& end, Index length,
                                                Index max_walks, double max_lag) {
  const ReadCloud cloud(end, end.size() + length);
  MissingMates missing(end);
  std::vector<CloudWalk> walks{CloudWalk(end, cloud)}, next;
  std::vector<CandidateExtension> found;
  for (Index added = 0; added < length; ++added) {
    next.clear();
    for (CloudWalk& walk : walks) {
      auto choices = walk.reads().empty() ? branches_by_depth(end.model(), walk, missing)
                                          : branches_by_cloud(walk, missing);
      if (choices.empty()) {
        walk.candidate.dead_end = true;
        walk.charge_overdue(end.size() + length);  // or a walk could stop to avoid them
        walk.candidate.mates.expected = end.expected_mates(end.size(), walk.tip());
        found.push_back(std::move(walk.candidate));
        continue;
      }
      branch(end.model(), walk, std::move(choices), next);
      next.push_back(std::move(walk));
    }
    walks.swap(next);
    if (missing.expected(end.size() + added) < kFewReads) {
      for (CloudWalk& walk : walks) charge_missing_reads(end, walk.candidate);
    }
    keep_cheapest(walks, max_walks, max_lag);
  }
  const ByTier expected = end.expected_mates(end.size(), end.size() + length);
  for (CloudWalk& walk : walks) {
    walk.pay(missing.penalties(walk.tip(), walk.reads()), 0);
    walk.charge_overdue(walk.tip());
    walk.candidate.mates.expected = expected;
    found.push_back(std::move(walk.candidate));
  }
  std::stable_sort(found.begin(), found.end(), [](auto& a, auto& b) { return a.cost < b.cost; });
  return found;
}

double cost_within(const GrowingEnd& end, const CandidateExtension& candidate, Index bases) {
  const Index from = end.size() + count_of(candidate.bases) - bases;
  if (from >= end.size()) return 0;
  double cost = candidate.prior;
  for (Index i = 0; i < count_of(end.anchors()); ++i) {
    if (end.anchors()[i].start >= from) cost += end.terms()[i].value - candidate.terms[i].value;
  }
  for (Index i = 0; i < count_of(candidate.missing); ++i) {
    if (end.model().libraries[i].overdue <= bases) cost += candidate.missing[i];
  }
  return cost;
}

}  // namespace spantig::extend
