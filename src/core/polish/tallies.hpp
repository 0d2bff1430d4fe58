// What the model is learned from: how the reads call the bases that the contigs have right.
#pragma once

#include "polish/contexts.hpp"
#include "polish/votes.hpp"

namespace spantig::polish {

constexpr int kSlips = 2 * kMaxSlip + 1;

// Each is an array of counts, with the axes named. A bin is of qualities.
struct CallTallies {
  std::vector<Index> calls;       // context, bin, the code that was called
  std::vector<Index> insertions;  // context, bin: of one base before it, unlike those beside
  std::vector<Index> slips;       // context, length - 1, bin, whether shorter, right or longer
  std::vector<Index> lengths;     // code, length - 1, bin, kMaxSlip + the bases gained
  std::vector<Index> gaps;        // insertion or deletion, bin, count or bases: of two or more
};

// From about `bases` of the reads. Lengths are of short homopolymers alone.
CallTallies tally_calls(const ReadPile& pile, const Votes& votes, const Contexts& contexts,
                        Index bases, int threads);

// How many homopolymers the contigs have: of A or T and of C or G, by length up to kMaxHomopolymer.
std::vector<Index> count_homopolymers(const BothStrands& text);

// One read's call of a longer homopolymer. The code is of the strand that was read.
struct HomopolymerCall {
  Index site, drafted, code, called, bin;
};

// For up to `sites` homopolymers of each length, and `depth` reads at each.
std::vector<HomopolymerCall> sample_homopolymers(const ReadPile& pile, Span<Index> counts,
                                                 int sites, int depth);

// The kMotifWidth bases about a place, two bits each, with the first in the lowest.
Index surroundings(const BothStrands& text, Index place);
// Those of about `count` places, spread evenly over both strands.
std::vector<Index> sample_surroundings(const BothStrands& text, Index count);

}  // namespace spantig::polish
