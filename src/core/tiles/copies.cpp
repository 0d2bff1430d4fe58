#include "tiles/copies.hpp"

#include <tuple>

#include "tiles/strand.hpp"
#include "tiles/thresholds.hpp"

namespace spantig::tiles {
namespace {

struct Occurrence {
  std::uint64_t hash;
  Index contig, position;
  bool reversed;
};

// The other position is on the strand that reads as the first contig does.
struct SeedPair {
  Index contig, other_contig, reverse, position, other_position;

  auto strands() const { return std::tuple(contig, other_contig, reverse); }
  auto order() const { return std::tuple(strands(), position, other_position); }
};

// Pieces of a long contig, so that positions fit the seed index's integers.
constexpr Index kScanned = 1 << 20;

std::vector<Occurrence> sorted_seeds(Sequences contigs, Span<bool> circular, int k, int spacing) {
  const SeedIndex seeds(k, spacing);
  std::vector<Occurrence> found;
  std::vector<Base> piece;
  for (Index contig = 0; contig < contigs.size(); ++contig) {
    const Span<Base> bases = contigs[contig];
    const Index end = bases.size() + (k - 1) * circular[contig];
    for (Index first = 0; first < bases.size(); first += kScanned) {
      piece.assign(bases.begin() + first,
                   bases.begin() + std::min(first + kScanned + k - 1, bases.size()));
      for (Index i = bases.size(); i < std::min(end, first + kScanned + k - 1); ++i) {
        piece.push_back(bases[i % bases.size()]);
      }
      seeds.scan(piece, 0, piece.size(), [&](Seed seed) {
        found.push_back({seed.hash, contig, first + seed.position, seed.reversed});
        return true;
      });
    }
  }
  std::stable_sort(found.begin(), found.end(), [](auto& a, auto& b) { return a.hash < b.hash; });
  return found;
}

std::vector<SeedPair> seed_pairs(Sequences contigs, Span<bool> circular, int k, int spacing) {
  const std::vector<Occurrence> seeds = sorted_seeds(contigs, circular, k, spacing);
  std::vector<SeedPair> pairs;
  for (Index first = 0, last = 0; first < count_of(seeds); first = last) {
    while (last < count_of(seeds) && seeds[last].hash == seeds[first].hash) ++last;
    const Index partners = last - first <= kMaxCopies ? kMaxCopies : kNearestCopies;
    for (Index i = first; i < last; ++i) {
      for (Index j = i + 1, paired = 0; j < last && paired < partners; ++j) {
        const Occurrence &one = seeds[i], &other = seeds[j];
        const Index apart = other.position - one.position, size = contigs[one.contig].size();
        if (one.contig == other.contig && std::min(apart, size - apart) < kMinCopyOffset) continue;
        ++paired;
        const bool reverse = one.reversed != other.reversed;
        const Index mirrored = contigs[other.contig].size() - k - other.position;
        pairs.push_back(
            {one.contig, other.contig, reverse, one.position, reverse ? mirrored : other.position});
      }
    }
  }
  std::sort(pairs.begin(), pairs.end(), [](auto& a, auto& b) { return a.order() < b.order(); });
  return pairs;
}

// Points along two strands that go on alike, for at most `room` bases of the first.
std::vector<Point> follow_copies(const Strand& one, const Strand& other, Point from, Index room,
                                 const Tolerance& tolerance) {
  const Index end = one.circular ? from.read + room : std::min(from.read + room, one.bases.size());
  std::vector<Point> points{from};
  for (std::vector<Base> chunk;;) {
    const Point at = points.back();
    chunk.clear();
    for (Index i = at.read; i < std::min(end, at.read + kCopyChunk) && one[i] != 'N'; ++i) {
      chunk.push_back(one[i]);
    }
    const Point reached = extend_along(other, chunk, {0, at.strand}, tolerance);
    points.push_back({at.read + reached.read, reached.strand});
    if (2 * reached.read < kCopyChunk) return points;
  }
}

// A pair of copies that later seeds may lie on.
struct Track {
  std::vector<Point> points;

  Index end() const { return points.back().read; }
  bool holds(const SeedPair& seed) const {
    auto before = [](const Point& point, Index position) { return point.read <= position; };
    const auto next = std::lower_bound(points.begin(), points.end(), seed.position, before);
    if (next == points.begin() || next == points.end()) return false;
    const Index a = next[-1].strand - next[-1].read, b = next->strand - next->read;
    const Index diagonal = seed.other_position - seed.position;
    return std::min(a, b) - kCopySlack <= diagonal && diagonal <= std::max(a, b) + kCopySlack;
  }
};

}  // namespace

std::vector<CopyPair> find_copies(Sequences contigs, Span<bool> circular, int k, int spacing,
                                  Index min_length, const Tolerance& tolerance) {
  const std::vector<SeedPair> seeds = seed_pairs(contigs, circular, k, spacing);
  std::vector<CopyPair> found;
  std::vector<Track> tracks;
  for (Index i = 0; i < count_of(seeds); ++i) {
    const SeedPair& seed = seeds[i];
    const bool is_new = i == 0 || seed.strands() != seeds[i - 1].strands();
    auto is_past = [&](const Track& track) { return is_new || track.end() <= seed.position; };
    tracks.erase(std::remove_if(tracks.begin(), tracks.end(), is_past), tracks.end());
    if (std::any_of(tracks.begin(), tracks.end(), [&](auto& own) { return own.holds(seed); })) {
      continue;
    }
    const Strand one{contigs[seed.contig], circular[seed.contig], false};
    const Strand other{contigs[seed.other_contig], circular[seed.other_contig], seed.reverse == 1};
    const Index size = one.bases.size(), other_size = other.bases.size();
    const Index room = std::min(size, other_size);
    Track track{follow_copies(one, other, {seed.position, seed.other_position}, room, tolerance)};
    const Point high = track.points.back();
    const Point back = follow_copies(one.mirror(), other.mirror(),
                                     {size - seed.position, other_size - seed.other_position},
                                     room - (high.read - seed.position), tolerance)
                           .back();
    tracks.push_back(std::move(track));

    const Index length = high.read - (size - back.read);
    const Index other_length = high.strand - (other_size - back.strand);
    if (length < min_length) continue;
    const Index start = one.wrapped(size - back.read);
    const Index other_start =
        other.wrapped(other_size - (seed.reverse ? high.strand : back.strand));
    found.push_back({seed.contig, start, start + length, seed.other_contig, other_start,
                     other_start + other_length, seed.reverse});
  }
  return found;
}

}  // namespace spantig::tiles
