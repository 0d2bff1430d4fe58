// Both distances are piecewise linear in x and y. Cutting the rectangle wherever one of them bends,
// and where they are equal, leaves convex cells on which the score is one linear function over
// another. Its integral over a triangle has a closed form in which every term is positive, so
// nothing cancels, however large the coordinates are.
#include "evaluate/pair_integral.hpp"

#include <cmath>

#include "evaluate/distance.hpp"
#include "evaluate/thresholds.hpp"

namespace spantig::evaluate {
namespace {

struct Fraction {
  double top, bottom;
};

// The mean of top / bottom over a triangle whose base is a level line of the bottom, from their
// values at the apex and at the middle of the base.
double mean_over_fan(Fraction apex, Fraction base) {
  const double sum = apex.bottom + base.bottom;
  if (sum <= 0) return 1;
  const double r = std::clamp((base.bottom - apex.bottom) / sum, -1 + 1e-15, 1 - 1e-15);
  double m = 0;  // (atanh r - r) / r^3
  if (std::abs(r) < 0.1) {
    for (int k = 17; k >= 3; k -= 2) m = m * r * r + 1.0 / k;
  } else {
    m = (std::atanh(r) - r) / (r * r * r);
  }
  return (apex.top * (1 - (1 - r * r) * m) + base.top * (1 + (1 - r) * (1 - r) * m)) / sum;
}

double integrate_ratio(const Polygon& cell, Linear top, Linear bottom) {
  double total = 0;
  for (int i = 2; i < cell.size; ++i) {
    const Point p = cell.corners[0], q = cell.corners[i - 1], r = cell.corners[i];
    auto at = [&](Point point) {
      const double below = std::max(0.0, bottom(point));
      return Fraction{std::clamp(top(point), 0.0, below), below};
    };
    Fraction low = at(p), middle = at(q), high = at(r);
    if (middle.bottom < low.bottom) std::swap(low, middle);
    if (high.bottom < middle.bottom) std::swap(middle, high);
    if (middle.bottom < low.bottom) std::swap(low, middle);
    // The level line through the middle corner cuts the triangle into two fans.
    const double span = high.bottom - low.bottom;
    const double share = span > 0 ? (middle.bottom - low.bottom) / span : 0;
    const Fraction base{(middle.top + low.top + share * (high.top - low.top)) / 2, middle.bottom};
    const double area = std::abs((q.x - p.x) * (r.y - p.y) - (r.x - p.x) * (q.y - p.y)) / 2;
    total += area * (share * mean_over_fan(low, base) + (1 - share) * mean_over_fan(high, base));
  }
  return total;
}

// The mean score of two segments whose distances dwarf their lengths, or -1. Most pairs
// are of this kind, and three terms of a series give them to 1e-11 at a fraction of the cost.
double mean_when_far_apart(Linear d, Linear e, double width, double height) {
  const Point middle{width / 2, height / 2};
  const double top = std::min(d(middle), e(middle)), bottom = std::max(d(middle), e(middle));
  const double slope_x = d.per_x * e.per_x, slope_y = d.per_y * e.per_y;
  if (kMinSeriesDistance * (width + height) > bottom ||
      (std::min(slope_x, slope_y) < 0 && bottom - top < width + height))
    return -1;
  const double inverse = 1 / bottom, ratio = top / bottom;
  const double x = width * width * inverse * inverse, y = height * height * inverse * inverse;
  auto excess = [](double own, double other) {
    return own * (1.0 / 12 + own * (1.0 / 80) + other * (1.0 / 48));
  };
  return ratio + (ratio - slope_x) * excess(x, y) + (ratio - slope_y) * excess(y, x);
}

// The integral for two segments whose distances differ by a constant, as on either side of an
// indel. A pair loses that constant over the longer distance.
double integral_in_step(Linear d, Linear e, double width, double height) {
  const Point middle{width / 2, height / 2};
  const double nearest = std::max(d(middle), e(middle)) - (width + height) / 2;
  const double narrow = std::min(width, height), wide = std::max(width, height);
  auto edge = [&](double distance) { return distance * std::log1p(narrow / distance); };
  const double reciprocal =
      narrow * std::log1p(wide / (nearest + narrow)) + edge(nearest + wide) - edge(nearest);
  const double difference = std::abs(d(middle) - e(middle));
  return width * height - (difference ? difference * reciprocal : 0);
}

}  // namespace

double pair_integral(const align::Segment& a, const align::Segment& b, Circles circles) {
  const double width = a.end - a.start, height = b.end - b.start;
  const bool parallel = a.direction == b.direction;
  const Index shift = b.diagonal - a.diagonal;
  if (parallel && circles.reference == circles.contig &&
      (circles.contig ? shift % circles.contig : shift) == 0) {
    return width * height;
  }

  const Index apart = shift + b.direction * b.start - a.direction * a.start;
  const Distance in_reference({double(b.start - a.start), -1, 1}, circles.reference, width, height);
  const Distance in_contig({double(apart), double(-a.direction), double(b.direction)},
                           circles.contig, width, height);
  if (!in_reference.bends() && !in_contig.bends()) {
    const Linear d = in_reference.straight(), e = in_contig.straight();
    const double mean = mean_when_far_apart(d, e, width, height);
    if (mean >= 0) return mean * width * height;
    if (parallel && d.per_x == e.per_x) return integral_in_step(d, e, width, height);
  }

  const Polygon rectangle{{{{0, 0}, {width, 0}, {width, height}, {0, height}}}, 4};
  double total = 0;
  in_reference.for_each_leg(rectangle, [&](const Polygon& strip, Linear d) {
    in_contig.for_each_leg(strip, [&](const Polygon& cell, Linear e) {
      const Linear excess = e - d;
      total += integrate_ratio(cell.where_not_negative(excess), d, e);
      if (excess.constant != 0 || excess.per_x != 0 || excess.per_y != 0) {
        total += integrate_ratio(cell.where_not_negative(-excess), e, d);
      }
    });
  });
  return total;
}

}  // namespace spantig::evaluate
