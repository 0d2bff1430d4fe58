// The chance of a read's bases, given their qualities and the sequence that was read: a pair hidden
// Markov model, in which a homopolymer gains or loses its bases in one step.
#pragma once

#include "polish/tallies.hpp"

namespace spantig::polish {

// The motifs as they read with another base, so that they can be found in a contig that has it.
struct MiscalledMotifs {
  MiscalledMotifs(Span<std::uint8_t> motifs, Span<Index> kinds);

  std::vector<Base> true_bases;
  Contexts contexts;
};

// spantig/polish/error_model.py gives the meaning and the axes of each.
struct CallModel {
  Contexts contexts;
  MiscalledMotifs miscalled;
  std::vector<double> calls, insertions, slip_factors, lengths, gaps;
  double insertion_extension, deletion_extension;
  std::vector<double> slip_correlations;

  // The chance of each number of bases gained, centred on none.
  const double* slips_of(unsigned code, int length, int bin) const {
    const int row = code * (kMaxHomopolymer + 1) + std::min(length, kMaxHomopolymer);
    return &lengths[(row * kQualityBins + bin) * kSlips + kMaxSlip];
  }
};

// One strand of an allele with its flanks.
struct Template {
  // `bases` have kMotifReach more on each side.
  Template(const Base* bases, int size, const Contexts& contexts);

  std::vector<Base> bases;  // with one more on each side
  std::vector<std::uint16_t> contexts;
  std::vector<std::uint16_t> homopolymer_contexts;
  std::vector<int> homopolymer;  // the length of the one that starts at each base, or 0
};

// Bases [start, end) of a track, with the bins of quality that each kind of error goes by.
struct Snippet {
  Snippet(const Track& track, int start, int end);

  struct Position {
    Base base;
    int same;  // the bases from here that equal it
    std::uint8_t bin, homopolymer_bin, between_bin, insertion_bin, deletion_bin;
  };
  std::vector<Position> positions;  // and one for the end
};

double log_likelihood(const Template& text, const Snippet& read, const CallModel& model);

}  // namespace spantig::polish
