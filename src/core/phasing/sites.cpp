#include "phasing/sites.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "phasing/thresholds.hpp"

namespace spantig::phasing {
namespace {

struct Candidate {
  consensus::Edit edit;
  std::vector<float> evidence;
  double score, one_strand;
};

struct Sites {
  std::vector<Site> kept;
  int miscalled = 0;  // candidates that one strand explains beyond doubt
};

// The log-likelihood ratio of the best mixture of two alleles, against the better of them alone.
double mixture_score(const std::vector<float>& evidence) {
  double share = kFirstMixtureShare, score = 0, alone = 0;
  for (int round = 0; round < kMixtureRounds; ++round) {
    double expected = 0, informed = 1e-9;
    for (const float own : evidence) {
      if (own != 0) ++informed, expected += share / (share + (1 - share) * std::exp(-own));
    }
    share = expected / informed;
  }
  for (const float own : evidence)
    score += std::log(1 - share + share * std::exp(own)), alone += own;
  return score - std::max(0.0, alone);
}

// A machine's own mistakes at a motif show on one strand, and on the other only as errors do.
// Returns the log of how much likelier that is than an allele of both.
double odds_of_one_strand(const consensus::Pileup& pileup, const std::vector<float>& evidence,
                          const consensus::ErrorModel& model) {
  double all[2] = {}, showing[2] = {};
  for (Index i = 0; i < count_of(evidence); ++i) {
    const bool strand = pileup.fragments()[i].stretch->reverse;
    all[strand] += evidence[i] != 0, showing[strand] += evidence[i] > 1;
  }
  auto fit = [&](int strand, double share) {
    share = std::clamp(share, 1e-9, 1 - 1e-9);
    return showing[strand] * std::log(share) +
           (all[strand] - showing[strand]) * std::log(1 - share);
  };
  const double share = (showing[0] + showing[1]) / (all[0] + all[1]);
  const double by_error = std::max<double>(kMinMiscalls, model.substitution);
  double odds = -1e9;
  for (const int strand : {0, 1}) {
    if (all[strand] == 0) continue;
    const double alone = fit(strand, showing[strand] / all[strand]) + fit(!strand, by_error);
    odds = std::max(odds, alone - fit(0, share) - fit(1, share));
  }
  return odds;
}

std::vector<Candidate> candidates_in(const consensus::Pileup& pileup,
                                     const consensus::ErrorModel& model, const SiteRule& rule,
                                     int& miscalled) {
  std::vector<Candidate> found;
  for (consensus::Edit& edit : pileup.proposals(kMinAlleleShare, rule.min_reads)) {
    // Every platform miscounts homopolymers, far more often than the model says.
    const int size = std::max<int>(edit.end - edit.start, edit.bases.size());
    if (pileup.reach_of(edit).second - edit.start > 2 * size + 1) continue;
    const double rate = size > 1                 ? 0
                        : edit.start == edit.end ? model.insertion / 2
                        : edit.bases.empty()     ? model.deletion
                                                 : model.substitution / 3;
    const double by_error = rate * pileup.depth_at(edit.start);
    if (edit.votes < by_error + kMinDeviations * std::sqrt(by_error)) continue;
    std::vector<float> evidence = pileup.evidence_for(edit, model);
    for (float& own : evidence) own = std::clamp<float>(own, -rule.max_evidence, rule.max_evidence);
    const double score = mixture_score(evidence);
    if (score < rule.min_score) continue;
    const double one_strand = odds_of_one_strand(pileup, evidence, model);
    if (one_strand > kAgainstBothStrands)
      ++miscalled;
    else
      found.push_back({std::move(edit), std::move(evidence), score, one_strand});
  }
  std::stable_sort(found.begin(), found.end(), [](auto& a, auto& b) { return a.score > b.score; });
  return found;
}

// Whether other reads show it than those that show the site's alleles so far.
bool is_another_allele(const Candidate& candidate, const std::vector<const Candidate*>& known) {
  int showing = 0, both = 0;
  for (Index i = 0; i < count_of(candidate.evidence); ++i) {
    if (candidate.evidence[i] < 1) continue;
    auto shows = [&](const Candidate* one) { return one->evidence[i] > candidate.evidence[i] - 1; };
    ++showing, both += std::any_of(known.begin(), known.end(), shows);
  }
  return 3 * both < showing;
}

Site site_of(const consensus::Pileup& pileup, int unitig,
             const std::vector<const Candidate*>& alleles) {
  Site site{unitig, alleles[0]->edit.start, 0, {}, {}, alleles[0]->one_strand};
  for (const Candidate* one : alleles) {
    site.start = std::min(site.start, one->edit.start),
    site.end = std::max(site.end, one->edit.end);
  }
  const std::string drafted(pileup.text().begin() + site.start, pileup.text().begin() + site.end);
  site.alleles.assign(alleles.size() + 1, drafted);
  for (Index i = 0; i < count_of(alleles); ++i) {
    const consensus::Edit& edit = alleles[i]->edit;
    site.alleles[i + 1].replace(edit.start - site.start, edit.end - edit.start, edit.bases);
  }
  for (Index read = 0; read < count_of(pileup.fragments()); ++read) {
    Likelihoods own{0, -1e3, -1e3, -1e3};
    for (Index i = 0; i < count_of(alleles); ++i) own[i + 1] = alleles[i]->evidence[read];
    const float best = *std::max_element(own.begin(), own.end());
    for (float& value : own) value -= best;
    const consensus::Stretch& stretch = *pileup.fragments()[read].stretch;
    site.calls.push_back({stretch.route, stretch.visit, own, stretch.repeated, stretch.reverse});
  }
  return site;
}

// Each candidate is weighed as if it were alone, which goes wrong where they crowd. So the best of
// a crowd stands for it.
std::vector<Site> sites_in(const consensus::Pileup& pileup, int unitig,
                           const std::vector<Candidate>& found) {
  std::vector<std::vector<const Candidate*>> groups;
  for (const Candidate& one : found) {
    auto distance = [&](const auto& group) {
      return std::max(one.edit.start - group[0]->edit.end, group[0]->edit.start - one.edit.end);
    };
    const auto near = std::find_if(groups.begin(), groups.end(),
                                   [&](auto& group) { return distance(group) < kSiteSpacing; });
    if (near == groups.end()) {
      groups.push_back({&one});
    } else if (distance(*near) <= kSameSite && count_of(*near) + 1 < kMaxAlleles &&
               is_another_allele(one, *near)) {
      near->push_back(&one);
    }
  }
  std::vector<Site> sites;
  for (const auto& group : groups) sites.push_back(site_of(pileup, unitig, group));
  std::sort(sites.begin(), sites.end(),
            [](const Site& a, const Site& b) { return a.start < b.start; });
  return sites;
}

}  // namespace

std::vector<Site> find_sites(const consensus::Draft& draft, const ReadSet& reads,
                             Span<bool> searched, const consensus::ErrorModel& model,
                             const SiteRule& rule, int threads) {
  const std::vector<consensus::Pane> panes = consensus::panes_of(draft);
  auto parts = map_batches(count_of(panes), 1, threads, [&](Index i, Index) {
    Sites own;
    if (!searched[panes[i].unitig]) return own;
    const consensus::Pileup pileup(draft, panes[i], reads, rule.max_depth);
    own.kept = sites_in(pileup, panes[i].unitig, candidates_in(pileup, model, rule, own.miscalled));
    return own;
  });
  // The commoner such miscalls are in this run, the more surely a site must be on both strands.
  double miscalled = 0, on_both = 1;
  for (const Sites& own : parts) {
    miscalled += own.miscalled;
    for (const Site& site : own.kept) on_both += site.one_strand < -kForBothStrands;
  }
  const bool has_motifs = miscalled >= kMinMiscalledSites + kMiscalledByChance * on_both;
  const double max_odds = std::min(0.0, std::log(on_both / (miscalled + 1))) - kForBothStrands;
  std::vector<Site> found;
  for (Sites& own : parts) {
    for (Site& site : own.kept) {
      if (!has_motifs || site.one_strand < max_odds) found.push_back(std::move(site));
    }
  }
  // A deletion can reach into the next pane.
  auto overlap = [](const Site& a, const Site& b) {
    return a.unitig == b.unitig && b.start < a.end;
  };
  found.erase(std::unique(found.begin(), found.end(), overlap), found.end());
  return found;
}

std::vector<CallRow> describe_calls(const consensus::Draft& draft, const std::vector<Site>& sites) {
  std::vector<CallRow> rows;
  for (const Site& site : sites) {
    if (std::any_of(site.calls.begin(), site.calls.end(), [](auto& call) { return call.repeated; }))
      continue;
    for (const Call& call : site.calls) {
      const auto& own = call.likelihoods;
      const float lead = own[1] - own[0];
      if (std::abs(lead) >= kClearCall && std::max(own[0], own[1]) == 0)
        rows.push_back(
            {site.unitig, site.start, draft.routes[call.route].read, lead > 0, call.reverse});
    }
  }
  return rows;
}

}  // namespace spantig::phasing
