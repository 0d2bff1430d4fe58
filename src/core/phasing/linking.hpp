// The read extension step of X-phased MultiBridging (Lam, Khalak and Tse 2014, eq. 4).
#pragma once

#include "phasing/phased_reads.hpp"

namespace spantig::phasing {

struct LinkRule {
  double mistake;  // the chance that a read shows a given wrong allele
  double depth;    // of one copy
  double margin;   // the log-odds that a path through a repeat needs
  double flank;    // and those that a read gives by reaching a flank
};

// Gives each read the alleles that the reads around it, on the same copy, agree on.
void correct_alleles(PhasedReads& all, const LinkRule& rule, int threads);

// Cuts each read that takes a path through a repeat for which the evidence falls short.
// Returns, for each unitig, the chance that a path through it that was kept is wrong.
std::vector<double> cut_doubtful_paths(PhasedReads& all, const LinkRule& rule, Index unitigs);

}  // namespace spantig::phasing
