#include "extend/candidates.hpp"

#include "extend/cloud_walk.hpp"
#include "extend/missing_mates.hpp"
#include "pairs/solid_runs.hpp"

namespace spantig {
namespace {

// How far, in nats, a turning may trail the best and still be followed. Objections get the more
// room, since in a tandem repeat the right turning draws them until its reads are placed.
constexpr double kMaxPenalty = 20, kMaxObjection = 200;
constexpr double kMinShare = 1e-4;
constexpr double kFewReads = 4;

struct Turning {
  unsigned code;
  double prior = 0;
  std::vector<double> missing{};
  double penalty = prior;  // with what `missing` adds
  double objection = 0;

  double cost() const { return penalty + objection; }
};

// With no read at the tip, K-mers lead on: anywhere while no mate can be expected, as behind a
// short seed, and otherwise only through unique sequence.
std::vector<Turning> turnings_by_depth(const PairModel& model, const CloudWalk& walk,
                                       MissingMates& missing) {
  const KmerDepths& depths = model.index.depths();
  const RollingKmer& kmer = walk.last_kmer();
  auto codes = solid_successors(model.index, kmer, model.index.solid());
  if (codes.empty()) codes = solid_successors(model.index, kmer, 2);
  double total = 0;
  for (const unsigned code : codes) total += depths.depth(kmer.then(code));
  const bool unique = codes.size() == 1 && model.tier_of(total) <= 1;
  if (!depths.depth(kmer) || (!unique && missing.expected(walk.tip()) >= kFewReads)) return {};
  std::vector<Turning> turnings;
  for (const unsigned code : codes) {
    turnings.push_back({code, std::log(total / depths.depth(kmer.then(code)))});
  }
  return turnings;
}

// The next bases that the cloud offers. Within a unitig there is one, at no cost.
std::vector<Turning> turnings_by_cloud(const CloudWalk& walk, MissingMates& missing) {
  const auto& counts = walk.next_base_counts();
  const int least = *std::max_element(counts.begin(), counts.end()) > kFewReads ? 2 : 1;
  std::vector<Turning> turnings;
  for (unsigned code = 0; code < 4; ++code) {
    if (counts[code] >= least) turnings.push_back({code});
  }
  if (turnings.size() == 1) return turnings;

  const BaseVotes votes = walk.votes();
  const double weight = std::accumulate(votes.weight.begin(), votes.weight.end(), 1e-300);
  for (Turning& turning : turnings) {
    // Among copies that the anchors cannot tell apart, ours is any one: the share is a prior.
    const double share = std::max(kMinShare, votes.weight[turning.code] / weight);
    turning.prior = -std::log(share);
    turning.missing = missing.penalties(walk.tip(), walk.reads_with(turning.code));
    turning.penalty = turning.prior + walk.new_penalty(turning.missing);
    turning.objection = votes.objection[turning.code];
  }
  return turnings;
}

// Takes the best turning, and starts a new walk down each other that has a chance.
void branch(CloudWalk& walk, std::vector<Turning> turnings, std::vector<CloudWalk>& others) {
  std::stable_sort(turnings.begin(), turnings.end(),
                   [](const Turning& a, const Turning& b) { return a.cost() < b.cost(); });
  const Turning& best = turnings[0];
  walk.candidate.unitigs += turnings.size() > 1;
  for (auto other = turnings.begin() + 1; other < turnings.end(); ++other) {
    if (other->penalty - best.penalty > kMaxPenalty ||
        other->objection - best.objection > kMaxObjection) {
      walk.candidate.margin = std::min(walk.candidate.margin, other->cost() - best.cost());
      continue;
    }
    others.push_back(walk);
    others.back().pay(other->missing, other->prior);
    others.back().take(other->code);
  }
  if (turnings.size() > 1) walk.pay(best.missing, best.prior);
  walk.take(best.code);
}

bool cheaper(const CloudWalk& a, const CloudWalk& b) { return a.candidate.cost < b.candidate.cost; }

// Where even the best walk draws objections, the others may trail it by as much more.
void keep_cheapest(std::vector<CloudWalk>& walks, Index most, double max_lag) {
  if (walks.size() < 2) return;
  const auto [best, worst] = std::minmax_element(walks.begin(), walks.end(), cheaper);
  const double limit = best->candidate.cost + std::max(0.0, best->candidate.cost) + max_lag;
  if (count_of(walks) <= most && worst->candidate.cost <= limit) return;
  std::stable_sort(walks.begin(), walks.end(), cheaper);
  Index kept = 1;
  while (kept < most && walks[kept].candidate.cost <= limit) ++kept;
  const double first_cut = walks[kept].candidate.cost;
  walks.erase(walks.begin() + kept, walks.end());
  for (CloudWalk& walk : walks) {
    walk.candidate.margin = std::min(walk.candidate.margin, first_cut - walk.candidate.cost);
  }
}

}  // namespace

std::vector<CandidateExtension> find_extensions(const GrowingEnd& end, Index length, Index most,
                                                double max_lag) {
  const ReadCloud cloud(end, end.size() + length);
  MissingMates missing(end);
  std::vector<CloudWalk> walks{CloudWalk(end, cloud)}, next;
  std::vector<CandidateExtension> found;
  for (Index added = 0; added < length; ++added) {
    next.clear();
    for (CloudWalk& walk : walks) {
      auto turnings = walk.reads().empty() ? turnings_by_depth(end.model(), walk, missing)
                                           : turnings_by_cloud(walk, missing);
      if (turnings.empty()) {
        walk.candidate.dead_end = true;
        walk.charge_overdue(end.size() + length);  // or stopping would be a way not to pay
        walk.candidate.mates.expected = end.expected_mates(end.size(), walk.tip());
        found.push_back(std::move(walk.candidate));
        continue;
      }
      branch(walk, std::move(turnings), next);
      next.push_back(std::move(walk));
    }
    walks.swap(next);
    keep_cheapest(walks, most, max_lag);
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

}  // namespace spantig
