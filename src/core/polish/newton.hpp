// One step of Newton's method for a regression with sparse features. A BLAS would wake a pool of
// threads for so small a system, whatever the number that the user gave.
#pragma once

#include <vector>

#include "base/span.hpp"

namespace spantig::polish {

// Solves (curve + the sum over rows of spread ⊗ features ⊗ features) step = slope. Each row has
// `size` features, and a square of `spreads` for the kinds of weight.
inline std::vector<double> newton_step(Span<double> features, Span<double> spreads, Index size,
                                       std::vector<double> curve, std::vector<double> slope) {
  const Index n = count_of(slope), kinds = n / size;
  std::vector<Index> used;
  for (Index row = 0; row < features.size() / size; ++row) {
    const double *own = &features[row * size], *spread = &spreads[row * kinds * kinds];
    used.clear();
    for (Index i = 0; i < size; ++i) {
      if (own[i] != 0) used.push_back(i);
    }
    for (Index pair = 0; pair < kinds * kinds; ++pair) {
      double* block = &curve[(pair / kinds * n + pair % kinds) * size];
      for (const Index i : used) {
        for (const Index j : used) block[i * n + j] += spread[pair] * own[i] * own[j];
      }
    }
  }
  // The matrix is symmetric and positive definite, so elimination needs no pivots.
  for (Index i = 0; i < n; ++i) {
    for (Index below = i + 1; below < n; ++below) {
      const double factor = curve[i * n + below] / curve[i * n + i];
      for (Index j = below; j < n; ++j) curve[below * n + j] -= factor * curve[i * n + j];
      slope[below] -= factor * slope[i];
    }
  }
  for (Index i = n - 1; i >= 0; --i) {
    for (Index j = i + 1; j < n; ++j) slope[i] -= curve[i * n + j] * slope[j];
    slope[i] /= curve[i * n + i];
  }
  return slope;
}

}  // namespace spantig::polish
