// The consensus step of X-phased MultiBridging (Lam, Khalak and Tse 2014, eq. 3).
#pragma once

#include "consensus/pileup.hpp"

namespace spantig::phasing {

constexpr int kMaxAlleles = 4;
using Likelihoods = std::array<float, kMaxAlleles>;  // logs, with the best at 0

struct Call {
  int route, visit;
  Likelihoods likelihoods;
  bool repeated, reverse;
};

// Bases [start, end) of a unitig, at which the copies of a repeat differ. The draft's allele is
// first.
struct Site {
  int unitig, start, end;
  std::vector<std::string> alleles;
  std::vector<Call> calls;
  double one_strand;  // the log-odds that it is only a miscall of one strand
};

struct SiteRule {
  double min_reads;     // that show an allele
  double min_score;     // the log of how much likelier two alleles are than one
  double max_evidence;  // of one read, since real errors are not as even as the model's
  double max_depth;
};

// In the order of unitigs and positions.
std::vector<Site> find_sites(const consensus::Draft& draft, const ReadSet& reads,
                             Span<bool> searched, const consensus::ErrorModel& model,
                             const SiteRule& rule, int threads);

// Whether a read has the draft's allele at a site, or the best other one.
struct CallRow {
  Index unitig, position, read, differs, reverse;
};

// The calls that are clear. In a repeat, some reads are another copy's, so its sites are left out.
std::vector<CallRow> describe_calls(const consensus::Draft& draft, const std::vector<Site>& sites);

}  // namespace spantig::phasing
