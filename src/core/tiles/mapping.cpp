#include "tiles/mapping.hpp"

#include "base/parallel.hpp"
#include "tiles/thresholds.hpp"

namespace spantig::tiles {
namespace {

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

class Mapper {
 public:
  Mapper(Sequences contigs, Span<bool> circular, TileSizes sizes, const Tolerance& tolerance)
      : contigs_(contigs), circular_(circular), graph_(sizes), tolerance_(tolerance) {
    for (Index contig = 0; contig < contigs.size(); ++contig) {
      const Tile first = graph_.count();
      graph_.add_unitig(kNoTile, contigs[contig], circular[contig] ? first : kNoTile, false);
      for (Index tile = first, start = 0; tile < graph_.count(); tile += 2) {
        const Index end = start + graph_.length(tile);
        places_.insert(places_.end(), {{contig, start}, {contig, contigs[contig].size() - end}});
        start = end;
      }
    }
  }

  void map(Index number, Span<Base> read, std::vector<ReadAlignment>& found) const {
    const Index first = count_of(found);
    for (const Walk& walk : thread_read(graph_, read, tolerance_)) {
      const ReadAlignment one = aligned(number, read, walk);
      auto holds = [&](const ReadAlignment& outer, const ReadAlignment& inner) {
        const Index slack = graph_.sizes().tile;
        return outer.read_start - slack <= inner.read_start &&
               inner.read_end <= outer.read_end + slack;
      };
      if (count_of(found) > first && holds(found.back(), one)) continue;
      while (count_of(found) > first && holds(one, found.back())) found.pop_back();
      found.push_back(one);
    }
  }

 private:
  ReadAlignment aligned(Index number, Span<Base> read, const Walk& walk) const {
    const auto& steps = walk.steps;
    const auto [contig, offset] = places_[steps[0].tile];
    const Strand strand{contigs_[contig], circular_[contig], steps[0].tile % 2 == 1};
    const Index size = strand.bases.size(), count = count_of(steps);
    auto before_step = [&, offset = offset](Index step) {
      Point point{walk.begin_of(step), offset};
      for (Index i = 0; i < step; ++i) point.strand += graph_.length(steps[i].tile);
      return point;
    };
    Point low = before_step(0), high = before_step(count);
    low.strand += walk.unused_front, high.strand -= walk.unused_back;
    // A walk that stops inside the read stops at the edge of a tile, too soon or too late.
    const Index realigned = std::min<Index>(kRealignedTiles, count / 2);
    if (high.read < read.size() && realigned)
      high = extend_along(strand, read, before_step(count - realigned), tolerance_);
    if (low.read > 0 && realigned) {
      const Point from = before_step(realigned);
      std::vector<Base> behind(read.begin(), read.begin() + from.read);
      reverse_complement(behind.data(), behind.data() + behind.size());
      const Point to = extend_along(strand.mirror(), behind, {0, size - from.strand}, tolerance_);
      low = {from.read - to.read, size - to.strand};
    }
    const Index start = strand.wrapped(strand.reverse ? size - high.strand : low.strand);
    return {number,         low.read,     high.read,
            contig,         start,        start + high.strand - low.strand,
            strand.reverse, walk.repeated};
  }

  Sequences contigs_;
  Span<bool> circular_;
  TileGraph graph_;
  Tolerance tolerance_;
  std::vector<std::pair<Index, Index>>
      places_;  // of each tile: its contig, and where on its strand
};

}  // namespace

std::vector<ReadAlignment> map_reads(Sequences contigs, Span<bool> circular, Sequences reads,
                                     TileSizes sizes, const Tolerance& tolerance, int threads) {
  const Mapper mapper(contigs, circular, sizes, tolerance);
  return concatenate(map_batches(reads.size(), 16, threads, [&](Index first, Index last) {
    std::vector<ReadAlignment> found;
    for (Index read = first; read < last; ++read) mapper.map(read, reads[read], found);
    return found;
  }));
}

}  // namespace spantig::tiles
