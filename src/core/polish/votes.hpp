// One quick pass over the reads' mismatches, to find the few places that need likelihoods.
#pragma once

#include <string>

#include "polish/read_pile.hpp"

namespace spantig::polish {

// Bases [start, end) of the forward strand, replaced. It could as well stand anywhere in
// [low, high).
struct Replacement {
  Index start, end;
  std::string bases;
  Index low, high;
};

// The same as far left as it can stand, with the bases over which it can slide.
Replacement normalized(const BothStrands& text, Index start, Index end, std::string bases);

// Kinds 0 to 3 call a base as the one of that code.
enum MiscallKind { kShorter = 4, kLonger, kInserted };

// An error that too many reads of one strand make at one base for chance.
struct Recurrent {
  Index place, kind;
};

struct Votes {
  std::vector<std::vector<Replacement>> contested;  // in each pane
  std::vector<Recurrent> recurrent;
  // The bases of the forward strand that are probably wrong, and so must not teach the model.
  std::vector<bool> suspect;
};

Votes count_votes(const ReadPile& pile, int threads);

// Bases [start, end) of a contig, which no read covers or just one.
struct ThinStretch {
  Index contig, start, end, depth;
};

std::vector<ThinStretch> thin_stretches(const std::vector<const ReadPile*>& piles);

}  // namespace spantig::polish
