#pragma once

#include <array>

#include "base/span.hpp"

namespace spantig::refine {

// How many progeny have each genotype (-1, 0 or 1) at one place, and each at another.
using GenotypeTable = std::array<std::array<Index, 3>, 3>;

// The log10 of the share of all relabellings of the progeny at one place that make the sum of the
// products of genotypes at least as far from zero. It is exact, however small.
double log_permutation_p(const GenotypeTable& table);

}  // namespace spantig::refine
