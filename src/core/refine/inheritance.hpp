// Pools the reads of neighbouring markers, by a hidden Markov chain along each progeny.
#pragma once

#include <array>
#include <vector>

#include "base/span.hpp"

namespace spantig::refine {

// For none, one or both of a progeny's haplotypes from the second parent.
using Genotypes = std::array<float, 3>;

struct MarkerTable {
  // A row for each marker, with 16 * (reads of the first allele) + (those of the second) for each
  // progeny.
  Span<std::uint8_t> reads;
  Span<std::uint8_t> crowding;  // each marker's row of InheritanceModel::likelihoods
  Span<Index> places;
  Span<Index> block_starts;  // and the end of the last. Nothing is pooled between two blocks

  Index progeny() const { return reads.size() / std::max<Index>(1, places.size()); }
};

struct InheritanceModel {
  Span<float> likelihoods;  // Genotypes for each of 256 values of `reads`, in rows
  Genotypes shares;
  double rate;  // for each base, at which a genotype is drawn anew from `shares`
};

// Between a marker and the next: the progeny that both sides give a genotype, and those whose
// genotypes differ, in whichever phase makes them fewer.
struct Recombinants {
  Index compared, differing;
};

struct Inheritance {
  std::vector<std::uint8_t> calls;  // 1 to 3 for each marker and progeny, or 0 if uncertain
  std::vector<double> fit;    // the log odds that a marker follows its neighbours, and not chance
  std::vector<double> apart;  // the log-likelihood gained by a border after each marker
  std::vector<Recombinants> recombinants;
};

// Whether each marker's first allele is the second parent's, as the markers before it suggest.
std::vector<std::uint8_t> phase_markers(MarkerTable markers, InheritanceModel model, int threads);

Inheritance trace_inheritance(MarkerTable markers, InheritanceModel model, int threads);

}  // namespace spantig::refine
