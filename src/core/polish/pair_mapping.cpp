#include "polish/pair_mapping.hpp"

#include <numeric>

#include "base/hash.hpp"
#include "base/parallel.hpp"

namespace spantig::polish {
namespace {

// A K-mer's hash, which is the same on both strands, and which of the two it is.
struct SeedKey {
  std::uint64_t hash;
  bool flipped;
};

// Calls `visit(offset, key)` for `count` K-mers in a row, apart from those with an N.
template <class Visit>
void for_each_seed(const Base* bases, Index count, Visit visit) {
  std::uint64_t forward = 0, reverse = 0;
  for (Index at = 0, called = 0; at < count + kSeedK - 1; ++at) {
    const std::uint64_t code = code_of(bases[at]);
    forward = (forward << 2 | code) & ((std::uint64_t(1) << 2 * kSeedK) - 1);
    reverse = reverse >> 2 | (code ^ 2) << 2 * (kSeedK - 1);
    called = bases[at] == 'N' ? 0 : called + 1;
    if (called >= kSeedK)
      visit(at + 1 - kSeedK, SeedKey{mix(std::min(forward, reverse)), reverse < forward});
  }
}

class PairMapper {
 public:
  explicit PairMapper(const BothStrands& text) : text_(text) {
    while (Index(1) << bits_ < text.half() / kSeedStep) ++bits_;
    auto for_each_filed = [&](auto visit) {
      for (const auto& contig : text.contigs) {
        for_each_seed(&text[contig.origin], contig.length, [&](Index at, SeedKey key) {
          if (at % kSeedStep == 0) visit(contig.origin + at, key);
        });
      }
    };
    first_.resize((Index(1) << bits_) + 1);
    for_each_filed([&](Index, SeedKey key) { ++first_[bucket(key)]; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    filed_.resize(first_.back());
    for_each_filed([&](Index at, SeedKey key) {
      filed_[--first_[bucket(key)]] = {std::uint64_t(at), key.flipped, key.hash & kCheck};
    });
  }

  void map(const ReadSet& reads, Index first, int margin, MappedPairs& found) const {
    thread_local std::vector<Fit> fits[2];
    for (const int mate : {0, 1}) place(first + mate, reads[first + mate], fits[mate]);
    int lowest[2] = {kUnmapped, kUnmapped};
    for (const int mate : {0, 1}) {
      for (const Fit& fit : fits[mate]) lowest[mate] = std::min(lowest[mate], fit.edits);
      found.edits.push_back(fits[mate].empty() ? -1 : lowest[mate]);
    }
    for (const int mate : {0, 1}) {
      int best = 2 * kUnmapped, kept = 0;
      for (Fit& fit : fits[mate]) {
        int theirs = lowest[!mate] + kApartCost;
        for (const Fit& other : fits[!mate]) {
          if (other.edits < theirs && are_mates(fit.row, other.row)) theirs = other.edits;
        }
        best = std::min(best, fit.with_mate = fit.edits + theirs);
      }
      for (const Fit& fit : fits[mate]) {
        if (fit.with_mate <= best + margin) found.alignments.push_back(fit.row), ++kept;
      }
      for (int i = 1; i <= kept; ++i) found.alignments.end()[-i].tied = kept > 1;
    }
  }

 private:
  struct Filed {
    std::uint64_t place : 47, flipped : 1, check : 16;
  };
  static constexpr int kUnmapped = 1 << 20, kCheck = 0xffff;
  struct Fit {
    Placed row;
    int edits, with_mate;
  };

  Index bucket(SeedKey key) const { return key.hash >> (64 - bits_); }

  bool are_mates(const Placed& one, const Placed& other) const {
    const auto& contig = text_.contigs[one.contig];
    const Index apart = std::abs(one.start - other.start);
    return one.contig == other.contig && one.reverse != other.reverse &&
           (contig.circular ? std::min(apart, contig.length - apart) : apart) <= kMaxMateDistance;
  }

  void place(Index number, Span<Base> read, std::vector<Fit>& fits) const {
    fits.clear();
    const Index size = read.size(), last = size - kSeedK - kSeedStep + 1;
    if (last < 0) return;
    std::pair<Index, SeedKey> seeds[kSeedsInRead * kSeedStep];
    int count = 0;
    for (int i = 0; i < kSeedsInRead; ++i) {
      const Index start = last * i / (kSeedsInRead - 1);
      for_each_seed(&read[start], kSeedStep, [&](Index at, SeedKey key) {
        seeds[count++] = {start + at, key};
        __builtin_prefetch(&first_[bucket(key)]);
      });
    }
    for (int i = 0; i < count; ++i)
      __builtin_prefetch(filed_.data() + first_[bucket(seeds[i].second)]);
    // Where the read would start on the forward strand, doubled, plus whether it is reversed.
    thread_local std::vector<std::pair<Index, Index>> starts;
    starts.clear();
    for (int i = 0; i < count; ++i) {
      const auto [at, key] = seeds[i];
      const Index from = first_[bucket(key)], to = first_[bucket(key) + 1];
      for (Index j = from; j < to && to - from <= kMaxSeedPlaces; ++j) {
        if (filed_[j].check != (key.hash & kCheck)) continue;
        const bool reverse = filed_[j].flipped != key.flipped;
        const Index place = filed_[j].place;
        starts.emplace_back(2 * (place - (reverse ? size - kSeedK - at : at)) + reverse, place);
      }
    }
    std::sort(starts.begin(), starts.end());
    for (Index i = 0; i < count_of(starts); ++i) {
      if (!i || starts[i].first != starts[i - 1].first)
        try_at(number, read, starts[i].first >> 1, starts[i].first & 1, starts[i].second, fits);
    }
  }

  void try_at(Index number, Span<Base> read, Index start, bool reverse, Index seed,
              std::vector<Fit>& fits) const {
    const auto contig = std::partition_point(text_.contigs.begin(), text_.contigs.end(),
                                             [&](auto& own) { return own.end() <= seed; });
    start -= contig->origin;
    if (contig->circular) start = (start % contig->length + contig->length) % contig->length;
    // The text has room for deletions at the read's end, and stops where a linear contig does.
    Index low = start - reverse * kMaxWave, high = start + read.size() + !reverse * kMaxWave;
    if (!contig->circular) low = std::max<Index>(low, 0), high = std::min(high, contig->length);
    const Index before = reverse ? start + read.size() - high : low - start;
    const Index inside = std::min(high, start + read.size()) - std::max(low, start);
    const Index from = reverse ? text_.mirrored(contig->origin + high) : contig->origin + low;
    const Aligned own =
        align_read({&text_[from], high - low}, {&read[before], read.size() - before});

    int edits = 0;
    for (const Mismatch& one : own.mismatches)
      edits += one.is_gap() ? 1 + (one.lost + one.gained > 1) : std::max(one.lost, one.gained);
    if (own.read_size < std::max<double>(kSeedK + kSeedStep, kMinAlignedShare * inside) ||
        edits > kMaxEditRate * own.read_size)
      return;
    edits += (std::max<Index>(0, inside - own.read_size) + kClippedForEdit - 1) / kClippedForEdit;
    low = reverse ? high - own.text_start - own.text_size : low + own.text_start;
    if (contig->circular) low = (low % contig->length + contig->length) % contig->length;
    const Index first = before + own.read_start;
    const Fit fit{{number, first, first + own.read_size, contig - text_.contigs.begin(), low,
                   low + own.text_size, reverse, 0},
                  edits,
                  0};
    // An indel, or a tandem repeat, gives one place several diagonals.
    for (Fit& known : fits) {
      const Placed& row = known.row;
      const Index apart = std::abs(row.start - low);
      if (row.contig != fit.row.contig || row.reverse != reverse ||
          std::min(apart, contig->circular ? contig->length - apart : apart) > kLongIndel)
        continue;
      if (edits < known.edits) known = fit;
      return;
    }
    fits.push_back(fit);
  }

  const BothStrands& text_;
  int bits_ = 1;
  std::vector<Index> first_;
  std::vector<Filed> filed_;
};

}  // namespace

MappedPairs map_pairs(const BothStrands& text, const ReadSet& reads, int margin, int threads) {
  const PairMapper mapper(text);
  auto parts = map_batches(reads.size() / 2, 4096, threads, [&](Index first, Index last) {
    MappedPairs found;
    for (Index pair = first; pair < last; ++pair) mapper.map(reads, 2 * pair, margin, found);
    return found;
  });
  std::vector<std::vector<Placed>> alignments;
  std::vector<std::vector<Index>> edits;
  for (MappedPairs& part : parts)
    alignments.push_back(std::move(part.alignments)), edits.push_back(std::move(part.edits));
  return {concatenate(std::move(alignments)), concatenate(std::move(edits))};
}

}  // namespace spantig::polish
