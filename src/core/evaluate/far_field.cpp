// A pair loses (longer - shorter) / longer of its two distances. Between far clusters, 1 / longer
// is a short sum of exponentials (Gauss-Laguerre quadrature of its Laplace transform), and each of
// those is a product of one factor for each position. The difference of the distances is a sum of
// one term for each, so sorting by that term tells which distance is the longer.
#include "evaluate/far_field.hpp"

#include <array>
#include <cmath>

#include "evaluate/distance.hpp"
#include "evaluate/thresholds.hpp"

namespace spantig::evaluate {
namespace {

constexpr int kTerms = 8;
using Terms = std::array<double, kTerms>;
constexpr Terms kRates{0.17027963230510093, 0.90370177679938,   2.251086629866131,
                       4.266700170287659,   7.0459054023934655, 10.758516010180996,
                       15.740678641278004,  22.863131736889265};
constexpr Terms kWeights{0.36918858934163495,  0.4187867808143447,    0.17579498663717255,
                         0.033343492261215794, 0.0027945362352256834, 9.076508773358139e-05,
                         8.48574671627257e-07, 1.0480011748715153e-09};

// A distance as mean + sign * (v - u), where u and v count from the middles of the clusters.
struct Axis {
  double mean, sign, spread;
};

std::optional<Axis> axis_of(Interval a, Interval b, Index circle) {
  const Distance distance({double(b.low - a.low), -1, 1}, circle, a.width(), b.width());
  if (distance.bends()) return {};
  const Linear straight = distance.straight();
  const Axis axis{straight({a.width() / 2, b.width() / 2}), straight.per_y,
                  (a.width() + b.width()) / 2};
  if (axis.mean < kMinSeparation * axis.spread) return {};
  return axis;
}

// The integrals over a segment of each exponential, alone and times the position's term.
struct Factor {
  double term;
  Terms plain, weighted;
};

// `side` is 1 for the first cluster and -1 for the second.
std::vector<Factor> factors_of(const Cluster& cluster, Axis reference, Axis contig,
                               bool contig_is_longer, double side) {
  const Axis longer = contig_is_longer ? contig : reference;
  const double flip = contig_is_longer ? 1 : -1;
  std::vector<Factor> factors;
  factors.reserve(cluster.segments.size());
  for (const align::Segment& s : cluster.segments) {
    const double half = (s.end - s.start) / 2.0, middle = s.start + half;
    const double x = middle - (cluster.in_reference.low + cluster.in_reference.high) / 2.0;
    const double y =
        s.diagonal + s.direction * middle - (cluster.in_contig.low + cluster.in_contig.high) / 2.0;
    const double slope = flip * (contig.sign * s.direction - reference.sign);
    Factor& factor = factors.emplace_back();
    factor.term = flip * (contig.sign * y - reference.sign * x);
    for (int k = 0; k < kTerms; ++k) {
      const double rate = side * longer.sign * kRates[k] / longer.mean;
      const double z = rate * half * (contig_is_longer ? s.direction : 1), z2 = z * z;
      const bool small = z2 < 1e-3;
      const double even = small ? 1 + z2 / 6 * (1 + z2 / 20) : std::sinh(z) / z;
      const double odd = small ? z / 3 * (1 + z2 / 10 * (1 + z2 / 28)) : (std::cosh(z) - even) / z;
      const double scale = 2 * half * std::exp(rate * (contig_is_longer ? y : x));
      factor.plain[k] = scale * even;
      factor.weighted[k] = scale * (factor.term * even + slope * half * odd);
    }
  }
  std::stable_sort(factors.begin(), factors.end(),
                   [](const Factor& p, const Factor& q) { return p.term < q.term; });
  return factors;
}

// The loss of the pairs in which one given distance is the longer.
double loss_where_longer(const Cluster& a, const Cluster& b, Axis reference, Axis contig,
                         bool contig_is_longer) {
  const double lead = (contig.mean - reference.mean) * (contig_is_longer ? 1 : -1);
  if (lead + contig.spread + reference.spread <= 0) return 0;
  const auto firsts = factors_of(a, reference, contig, contig_is_longer, 1);
  auto first = firsts.begin();
  Terms plain{}, weighted{};
  double loss = 0;
  for (const Factor& second : factors_of(b, reference, contig, contig_is_longer, -1)) {
    for (; first != firsts.end() && first->term < lead + second.term; ++first) {
      for (int k = 0; k < kTerms; ++k) {
        plain[k] += first->plain[k];
        weighted[k] += first->weighted[k];
      }
    }
    for (int k = 0; k < kTerms; ++k) {
      loss += kWeights[k] * ((lead * second.plain[k] + second.weighted[k]) * plain[k] -
                             second.plain[k] * weighted[k]);
    }
  }
  return loss / (contig_is_longer ? contig.mean : reference.mean);
}

double total_length(const Cluster& cluster) {
  Index length = 0;
  for (const align::Segment& segment : cluster.segments) length += segment.end - segment.start;
  return length;
}

}  // namespace

std::optional<double> sum_when_far_apart(const Cluster& a, const Cluster& b, Circles circles) {
  const auto reference = axis_of(a.in_reference, b.in_reference, circles.reference);
  const auto contig = axis_of(a.in_contig, b.in_contig, circles.contig);
  if (!reference || !contig) return {};
  // Within a pair of segments, one distance must stay the longer: they differ by a constant, or by
  // much.
  auto keeps_step = [&](const Cluster& own) {
    return contig->sign * own.segments[0].direction == reference->sign;
  };
  const bool far_from_equal =
      std::abs(contig->mean - reference->mean) > contig->spread + reference->spread;
  if (!(keeps_step(a) && keeps_step(b)) && !far_from_equal) return {};
  return total_length(a) * total_length(b) - loss_where_longer(a, b, *reference, *contig, true) -
         loss_where_longer(a, b, *reference, *contig, false);
}

}  // namespace spantig::evaluate
