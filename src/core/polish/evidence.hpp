// From each read's likelihoods to a library's, allowing for the ways in which reads err together.
#pragma once

#include <vector>

namespace spantig::polish {

// The log of how much likelier a read is with an allele than with its rival.
struct ReadOdds {
  double log_odds;
  bool reverse, tied;
};

// All are logs of odds.
struct Evidence {
  double anchored;  // for the allele, from the reads that fit only here
  double tied;      // the same from the others, which any copy of a repeat may have given
  double mixed;     // that the sample has both alleles, against the likelier one alone
};

// `own_share` of the tied reads are of this copy. The errors of one strand have this `correlation`.
Evidence weigh_reads(const std::vector<ReadOdds>& reads, double own_share, double correlation);

}  // namespace spantig::polish
