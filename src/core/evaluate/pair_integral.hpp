#pragma once

#include "align/exact_matches.hpp"

namespace spantig::evaluate {

// The circumferences by which distances wrap in the reference and in the contig; 0 if linear.
struct Circles {
  Index reference, contig;
};

// A record's or a contig's circle is its length if it is circular, and otherwise 0.
struct Shapes {
  Span<Index> record_circles, contig_circles;

  // A linear contig is an arc of the reference's circle.
  Circles of(const align::Segment& segment) const {
    const Index circle = record_circles[segment.record], own = contig_circles[segment.contig];
    return {circle, circle && own ? own : circle};
  }
};

// The integral of min(d, d') / max(d, d') over x in `a` and y in `b`, where d is their distance in
// the reference and d' in the assembly (Xie 2019, eq. 2.7). Both share a record and a contig.
double pair_integral(const align::Segment& a, const align::Segment& b, Circles circles);

}  // namespace spantig::evaluate
