// A distance between two positions, as a function over the rectangle in which they range.
#pragma once

#include <array>
#include <cmath>

#include "base/span.hpp"

namespace spantig::evaluate {

struct Point {
  double x, y;
};

struct Linear {
  double constant, per_x, per_y;

  double operator()(Point p) const { return constant + per_x * p.x + per_y * p.y; }
  Linear operator-() const { return {-constant, -per_x, -per_y}; }
  Linear operator-(Linear other) const {
    return {constant - other.constant, per_x - other.per_x, per_y - other.per_y};
  }
  Linear operator-(double shift) const { return {constant - shift, per_x, per_y}; }
};

// Convex. Five cuts add five corners at most to a rectangle; the rest is room for rounding.
struct Polygon {
  std::array<Point, 16> corners;
  int size = 0;

  Polygon where_not_negative(Linear f) const {
    Polygon part;
    for (int i = 0; i < size; ++i) {
      const Point p = corners[i], q = corners[(i + 1) % size];
      const double at_p = f(p), at_q = f(q);
      if (at_p >= 0) part.corners.at(part.size++) = p;
      if (at_p * at_q < 0) {
        const double t = at_p / (at_p - at_q);
        part.corners.at(part.size++) = {p.x + t * (q.x - p.x), p.y + t * (q.y - p.y)};
      }
    }
    return part;
  }
};

// The distance that a signed offset stands for: its size on a linear molecule, and the shorter
// arc on a circular one.
class Distance {
 public:
  Distance(Linear offset, Index circle, double width, double height) : offset_(offset) {
    const double middle = offset({width / 2, height / 2}), spread = (width + height) / 2;
    if (!circle) {
      half_turn_ = 0, first_ = -(middle < spread), last_ = -(middle <= -spread);
      return;
    }
    half_turn_ = circle / 2.0;
    first_ = std::floor((middle - spread) / half_turn_);
    last_ = std::ceil((middle + spread) / half_turn_) - 1;
  }

  bool bends() const { return first_ != last_; }
  Linear straight() const { return on_leg(first_); }

  // Calls visit(part, distance) for each part of the cell on which the distance is linear.
  template <class Visit>
  void for_each_leg(const Polygon& cell, Visit visit) const {
    for (Index leg = first_; leg <= last_; ++leg) {
      Polygon part = cell;
      if (leg > first_) part = part.where_not_negative(offset_ - leg * half_turn_);
      if (leg < last_) part = part.where_not_negative(-(offset_ - (leg + 1) * half_turn_));
      visit(part, on_leg(leg));
    }
  }

 private:
  Linear on_leg(Index leg) const {
    return leg % 2 ? -(offset_ - (leg + 1) * half_turn_) : offset_ - leg * half_turn_;
  }

  Linear offset_;
  double half_turn_;
  Index first_, last_;
};

}  // namespace spantig::evaluate
