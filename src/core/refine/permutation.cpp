#include "refine/permutation.hpp"

#include <algorithm>
#include <cmath>

namespace spantig::refine {
namespace {

using Margins = std::array<Index, 3>;

class LogSum {
 public:
  void add(double term) {
    if (term > peak_) sum_ *= std::exp(peak_ - term), peak_ = term;
    sum_ += std::exp(term - peak_);
  }
  bool dwarfs(double term) const { return term < peak_ - 36; }
  double log() const { return peak_ + std::log(sum_); }

 private:
  double peak_ = -1e300, sum_ = 0;
};

// Adds 1 / (the product of its cells' factorials) for each table whose sum is at least `min_sum`.
void add_tail(Margins rows, Margins columns, Index min_sum,
              const std::vector<double>& log_factorial, LogSum& tail) {
  const auto& f = log_factorial;
  for (Index a0 = std::min(rows[0], columns[0]); a0 >= 0; --a0) {
    for (Index a2 = 0; a2 <= std::min(rows[0] - a0, columns[2]); ++a2) {
      const Index a1 = rows[0] - a0 - a2;
      if (a1 > columns[1]) continue;
      const Margins left{columns[0] - a0, columns[1] - a1, columns[2] - a2};
      const Index needed = min_sum - (a0 - a2);
      for (Index c2 = std::min(rows[2], left[2]); c2 >= std::max<Index>(0, needed); --c2) {
        const double fixed = f[a0] + f[a1] + f[a2] + f[c2] + f[left[2] - c2];
        double before = 1e300;
        for (Index c0 = std::min({rows[2] - c2, left[0], c2 - needed});
             c0 >= std::max<Index>(0, rows[2] - c2 - left[1]); --c0) {
          const Index c1 = rows[2] - c2 - c0;
          const double term = -(fixed + f[c0] + f[left[0] - c0] + f[c1] + f[left[1] - c1]);
          // The terms rise, then fall.
          if (before < 1e300 && term < before && tail.dwarfs(term)) break;
          tail.add(before = term);
        }
      }
    }
  }
}

}  // namespace

double log_permutation_p(const GenotypeTable& table) {
  const Index sum = std::abs(table[0][0] + table[2][2] - table[0][2] - table[2][0]);
  if (sum == 0) return 0;
  Margins rows{}, columns{};
  for (int cell = 0; cell < 9; ++cell) {
    rows[cell / 3] += table[cell / 3][cell % 3], columns[cell % 3] += table[cell / 3][cell % 3];
  }
  std::vector<double> log_factorial(rows[0] + rows[1] + rows[2] + 1);
  for (Index i = 2; i < count_of(log_factorial); ++i) {
    log_factorial[i] = log_factorial[i - 1] + std::log(i);
  }
  LogSum tail;
  add_tail(rows, columns, sum, log_factorial, tail);
  add_tail(rows, {columns[2], columns[1], columns[0]}, sum, log_factorial, tail);
  double scale = -log_factorial.back();
  for (int g = 0; g < 3; ++g) scale += log_factorial[rows[g]] + log_factorial[columns[g]];
  return std::min(0.0, (scale + tail.log()) / std::log(10.0));
}

}  // namespace spantig::refine
