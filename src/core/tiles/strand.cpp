#include "tiles/strand.hpp"

#include "tiles/thresholds.hpp"

namespace spantig::tiles {

Point extend_along(const Strand& strand, Span<Base> read, Point from, const Tolerance& tolerance) {
  align::Band band = align::Band::starting_at(from.read);
  Point best = from;
  double highest = 0;
  for (Index position = from.strand; band.best < read.size();) {
    const int size = std::min<Index>(
        kMappingStride, strand.circular ? kMappingStride : strand.bases.size() - position);
    if (size <= 0) break;
    Base text[kMappingStride];
    for (int i = 0; i < size; ++i) text[i] = strand[position++];
    band = align::advance(band, align::Block(text, size), read, [](int, const align::Column&) {});
    const double gain = tolerance.rate * (position - from.strand) - band.min_edits();
    if (gain < highest - tolerance.drop) break;
    if (gain > highest) highest = gain, best = {band.best, position};
  }
  while (best.read < read.size() && (strand.circular || best.strand < strand.bases.size()) &&
         read[best.read] == strand[best.strand])
    ++best.read, ++best.strand;
  return best;
}

}  // namespace spantig::tiles
