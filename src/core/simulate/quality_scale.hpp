#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace spantig::simulate {

// Qualities are normal about a centre, and then rounded and clamped. This finds the centre at which
// their mean chance of an error is a given one.
class QualityScale {
 public:
  static constexpr int kWorst = 2, kFlawless = 93;

  explicit QualityScale(double spread) {
    for (int q = 0; q < kFlawless; ++q) chance_[q] = std::pow(10, -0.1 * q);
    std::array<double, kCentres> weight{};  // of each distance from the centre, on one side
    for (int d = 0; d < kCentres; ++d) {
      weight[d] = d ? std::exp(-0.5 * std::pow(d / spread, 2)) : 0.5;
    }
    for (int centre = 0; centre < kCentres; ++centre) {
      double errors = 0, total = 0;
      for (int d = 0; d < kCentres && weight[d] > 1e-9; ++d) {
        errors += weight[d] * (chance(quality(centre - d)) + chance(quality(centre + d)));
        total += 2 * weight[d];
      }
      mean_phred_[centre] = -10 * std::log10(errors / total + 1e-30);
    }
  }

  static int quality(double value) { return std::clamp(int(value + 0.5), kWorst, kFlawless); }
  double chance(int quality) const { return chance_[quality]; }

  double centre_for(double error_rate) const {
    if (error_rate <= 0) return 1000;
    const double wanted = -10 * std::log10(error_rate);
    const auto above = std::upper_bound(mean_phred_.begin(), mean_phred_.end(), wanted);
    if (above == mean_phred_.begin()) return 0;
    if (above == mean_phred_.end()) return kCentres;
    return (above - mean_phred_.begin()) - (*above - wanted) / (*above - above[-1]);
  }

 private:
  static constexpr int kCentres = 160;
  std::array<double, kFlawless + 1> chance_{};
  std::array<double, kCentres> mean_phred_{};
};

}  // namespace spantig::simulate
