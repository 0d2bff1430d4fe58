#include "tiles/mapping.hpp"

#include "base/parallel.hpp"
#include "tiles/strand.hpp"
#include "tiles/thresholds.hpp"

namespace spantig::tiles {
namespace {

class Mapper {
 public:
  Mapper(Sequences contigs, Span<bool> circular, TileSizes sizes, const Tolerance& tolerance,
         IndelLimits limits)
      : contigs_(contigs),
        circular_(circular),
        graph_(sizes),
        tolerance_(tolerance),
        limits_(limits) {
    graph_.reserve(contigs.bases.size(), contigs.size());
    places_.reserve(2 * (contigs.bases.size() / sizes.tile + contigs.size()));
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

  void map(Index number, Span<Base> read, Mapped& mapped) const {
    auto& found = mapped.alignments;
    const Index first = count_of(found);
    for (const Walk& walk : thread_read(graph_, read, tolerance_, Copies::kAll)) {
      const ReadAlignment one = aligned(number, read, walk);
      auto holds = [&](const ReadAlignment& outer, const ReadAlignment& inner) {
        const Index slack = graph_.sizes().tile;
        return outer.read_start - slack <= inner.read_start &&
               inner.read_end <= outer.read_end + slack;
      };
      if (count_of(found) > first && holds(found.back(), one)) continue;
      while (count_of(found) > first && holds(one, found.back())) found.pop_back();
      found.push_back(one);
      add_indels(one, walk, mapped.indels);
    }
  }

 private:
  // Where the walk moves to another diagonal or has many edits, to the nearest tile.
  void add_indels(const ReadAlignment& whole, const Walk& walk, std::vector<Indel>& found) const {
    const auto& steps = walk.steps;
    auto gained = [&](Index step) {
      return steps[step].end - walk.begin_of(step) - graph_.length(steps[step].tile);
    };
    auto shifts = [&](Index step) { return std::abs(gained(step)) >= kMinTileShift; };
    // The first and the last tile are used only in part.
    for (Index first = 1, end = count_of(steps) - 1; first < end; ++first) {
      auto is_dense = [&](Index step) {
        return steps[step].edits + steps[step + 1].edits >= limits_.min_edits;
      };
      auto differs = [&](Index step) { return shifts(step) || is_dense(step); };
      if (!differs(first)) continue;
      Index last = first, size = gained(first), length = graph_.length(steps[first].tile);
      bool is_replaced = is_dense(first);
      while (last + 1 < end &&
             (is_dense(last) || shifts(last + 1) || (last + 2 < end && shifts(last + 2)))) {
        size += gained(++last), length += graph_.length(steps[last].tile);
        is_replaced |= is_dense(last);
      }
      const bool is_inside =
          whole.read_start < walk.begin_of(first) && steps[last].end < whole.read_end;
      if ((std::abs(size) >= limits_.min_size || is_replaced) && is_inside) {
        const Index start = places_[steps[whole.reverse ? last : first].tile & ~1].second;
        found.push_back({whole.read, whole.contig, start, start + length, size});
      }
      first = last;
    }
  }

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
    // A seed at the very end of the read leaves the rest of its tile as if it were deleted.
    if (count > 1) {
      const Point second = before_step(1), last = before_step(count - 1);
      const Index start = second.strand - (second.read - low.read);
      const Index end = last.strand + (high.read - last.read);
      low.strand = std::max(low.strand, start), high.strand = std::min(high.strand, end);
    }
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
  IndelLimits limits_;
  std::vector<std::pair<Index, Index>>
      places_;  // of each tile: its contig, and where on its strand
};

}  // namespace

Mapped map_reads(Sequences contigs, Span<bool> circular, const ReadSet& reads, TileSizes sizes,
                 const Tolerance& tolerance, IndelLimits limits, int threads) {
  const Mapper mapper(contigs, circular, sizes, tolerance, limits);
  Mapped all;
  for (const Mapped& batch : map_batches(reads.size(), 16, threads, [&](Index first, Index last) {
         Mapped found;
         for (Index read = first; read < last; ++read) mapper.map(read, reads[read], found);
         return found;
       })) {
    all.alignments.insert(all.alignments.end(), batch.alignments.begin(), batch.alignments.end());
    all.indels.insert(all.indels.end(), batch.indels.begin(), batch.indels.end());
  }
  return all;
}

}  // namespace spantig::tiles
