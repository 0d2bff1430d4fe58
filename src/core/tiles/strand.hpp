#pragma once

#include "tiles/extension.hpp"

namespace spantig::tiles {

// One strand of a contig. Positions on a circle may lie outside it.
struct Strand {
  Span<Base> bases;
  bool circular, reverse;

  Strand mirror() const { return {bases, circular, !reverse}; }
  Index wrapped(Index position) const {
    return (position % bases.size() + bases.size()) % bases.size();
  }
  Base operator[](Index position) const {
    const Index at = wrapped(position);
    return reverse ? complement(bases[bases.size() - 1 - at]) : bases[at];
  }
};

struct Point {
  Index read, strand;
};

// The furthest point to which the read and the strand go on alike.
Point extend_along(const Strand& strand, Span<Base> read, Point from, const Tolerance& tolerance);

}  // namespace spantig::tiles
