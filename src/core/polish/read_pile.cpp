#include "polish/read_pile.hpp"

#include <numeric>

#include "base/hash.hpp"
#include "base/parallel.hpp"

namespace spantig::polish {
namespace {

struct QualityTables {
  std::array<std::uint8_t, 256> bin;
  std::array<float, 256> chance;
  std::array<float, kQualityBins> max_chance;

  QualityTables() {
    for (int phred = 0; phred < 256; ++phred) {
      const auto above = std::upper_bound(kQualityEdges.begin(), kQualityEdges.end(), phred);
      bin[phred] = above - kQualityEdges.begin() - 1;
      chance[phred] = std::pow(10, -0.1 * phred);
    }
    for (int i = 0; i < kQualityBins; ++i)
      max_chance[i] = std::pow(10, -0.1 * (kQualityEdges[i] - 0.5));
  }
};
const QualityTables kQualities;

double median_above_zero(std::vector<int> values) {
  values.erase(std::remove(values.begin(), values.end(), 0), values.end());
  if (values.empty()) return 0;
  std::nth_element(values.begin(), values.begin() + values.size() / 2, values.end());
  return values[values.size() / 2];
}

}  // namespace

int quality_bin(int phred) { return kQualities.bin[phred]; }

int Track::bin_around(int start, int end) const {
  if (!has_qualities_) return 0;
  float sum = 0;
  for (int at = start - 1; at <= end; ++at) sum += kQualities.chance[quality(at)];
  const float mean = sum / (end - start + 2);
  int bin = -1;
  for (const float limit : kQualities.max_chance) bin += mean <= limit;
  return bin;
}

const Mismatch* Track::mismatch_from(Index text) const {
  return std::partition_point(mismatches.begin(), mismatches.end(),
                              [&](const Mismatch& one) { return one.text < text; });
}

int Track::offset_at(Index text) const {
  const Mismatch* next = mismatch_from(text);
  if (next < mismatches.end() && next->text == text && !next->lost) ++next;
  if (next == mismatches.begin()) return text;
  const Mismatch& last = next[-1];
  const int beyond = text - last.text - last.lost;
  if (beyond < 0 && (last.gained || last.lost >= kLongIndel)) return -1;
  return last.read + last.gained + std::max(0, beyond);
}

void Track::widen(Window& window, Fetch fetch, int start, int end) const {
  auto in_read = [&](int text) {
    const Mismatch* next = mismatch_from(text);
    return next == mismatches.begin()
               ? text
               : text + next[-1].read + next[-1].gained - next[-1].text - next[-1].lost;
  };
  window.start = std::clamp(std::min(start, in_read(from_)) - 2 * kMaxSlide, 0, size);
  end = std::clamp(std::max(end, in_read(to_)) + 2 * kMaxSlide, window.start, size);
  window.values = (reads_->*fetch)(read, offset + window.start, offset + end);
}

std::optional<LengthCall> length_call(const Track& track, int start, int end, Base before,
                                      Base base, Base after) {
  if (start < 1 || end < start || end >= track.size || track.base(start - 1) != before ||
      track.base(end) != after)
    return std::nullopt;
  for (int at = start; at < end; ++at) {
    if (track.base(at) != base) return std::nullopt;
  }
  return LengthCall{end - start, track.bin_around(start, end)};
}

ReadPile::ReadPile(const BothStrands& text, const ReadSet& reads, Span<Placed> alignments,
                   Span<bool> is_wanted, bool is_short, int threads)
    : text_(text), reads_(reads), is_short_(is_short), laps_(text.panes()) {
  constexpr int kQualityStride = 61;
  struct Tally {
    Index low, high, edits, sampled, quality;
  };
  const std::vector<Index> chosen = choose(alignments);
  aligned_.resize(chosen.size()), mismatches_.resize(chosen.size());
  std::vector<Tally> tallies(chosen.size());
  map_batches(count_of(chosen), 64, threads, [&](Index first, Index last) {
    for (Index i = first; i < last; ++i) {
      const Placed& one = alignments[chosen[i]];
      const Index origin = text.contigs[one.contig].origin;
      const Index start = one.reverse ? text.mirrored(origin + one.end) : origin + one.start;
      const Aligned own = align_read({&text[start], one.end - one.start},
                                     reads.bases(one.read, one.read_start, one.read_end));
      mismatches_[i] = own.mismatches;
      aligned_[i] = {one.read,      int(one.read_start + own.read_start),
                     own.read_size, one.reverse != 0,
                     one.tied != 0, mismatches_[i]};

      Tally& tally = tallies[i];
      const Index from = start + own.text_start, to = from + own.text_size;
      std::tie(tally.low, tally.high) =
          one.reverse ? std::pair(text.mirrored(to), text.mirrored(from)) : std::pair(from, to);
      for (const Mismatch& edit : own.mismatches)
        tally.edits += std::min<int>(kLongIndel, std::max(edit.lost, edit.gained));
      const Track track(reads, aligned_[i], 0, own.text_size);
      for (int at = i % kQualityStride; i % 4 == 0 && at < track.size; at += kQualityStride)
        ++tally.sampled, tally.quality += std::min(track.quality(at), 40);
    }
    return 0;
  });

  Index edits = 0, tied = 0, sampled = 0, quality = 0;
  for (Index i = 0; i < count_of(aligned_); ++i) {
    const AlignedRead& own = aligned_[i];
    if (own.size <= 2 * kFlank) continue;
    add_laps(own, alignments[chosen[i]].contig, tallies[i].low, tallies[i].high, is_wanted);
    bases_ += own.size, tied += own.size * own.tied;
    edits += tallies[i].edits, sampled += tallies[i].sampled, quality += tallies[i].quality;
  }
  error_rate_ = (edits + 1.0) / (bases_ + 100);
  mean_quality_ = quality / std::max(1.0, double(sampled));
  mostly_tied_ = tied > 4 * (bases_ - tied);
}

std::vector<Lane> ReadPile::lanes(Index pane) const {
  const auto [start, end] = text_.bounds_of(pane);
  std::vector<Lane> lanes;
  lanes.reserve(laps_[pane].size());
  for (const auto& [aligned, low, high] : laps_[pane]) {
    const Index from = aligned->reverse ? high - end : start - low;
    lanes.push_back({Track(reads_, *aligned, from, from + end - start), low, high});
  }
  return lanes;
}

// Long reads come longest first, and short ones in no order, as a sorted file would give a bias.
std::vector<Index> ReadPile::choose(Span<Placed> alignments) {
  const Index bins = text_.half() / kDepthBin + 1;
  auto for_each_bin = [&](const Placed& one, auto visit) {
    const auto& contig = text_.contigs[one.contig];
    for (Index start = one.start, end = one.end; end > 0; start = 0, end -= contig.length) {
      // Those whose middle it covers.
      const Index first = contig.origin + start + kDepthBin / 2;
      const Index last = contig.origin + std::min(end, contig.length) + kDepthBin / 2;
      for (Index bin = first / kDepthBin; bin < last / kDepthBin; ++bin) visit(bin);
    }
  };
  depths_.assign(bins, 0);
  std::vector<int> anchored(bins), used(4 * bins);
  for (const Placed& one : alignments)
    for_each_bin(one, [&](Index bin) { ++depths_[bin], anchored[bin] += !one.tied; });
  const double usual = std::max(1.0, median_above_zero(anchored));
  for (const auto& contig : text_.contigs) {
    const auto first = anchored.begin() + contig.origin / kDepthBin;
    const double own = median_above_zero({first, first + contig.length / kDepthBin});
    usual_depths_.push_back(own ? own : usual);
  }

  std::vector<Index> chosen;
  std::vector<std::pair<Index, Index>> contested;
  auto count = [&](const Placed& one, Index bin) -> int& {
    return used[4 * bin + 2 * (one.tied != 0) + (one.reverse != 0)];
  };
  auto take = [&](Index i) {
    chosen.push_back(i);
    for_each_bin(alignments[i], [&](Index bin) { ++count(alignments[i], bin); });
  };
  for (Index i = 0; i < alignments.size(); ++i) {
    const Placed& one = alignments[i];
    int deepest = 0;
    for_each_bin(one, [&](Index bin) { deepest = std::max(deepest, depths_[bin]); });
    if (deepest <= kMaxAnchoredDepth)
      take(i);
    else
      contested.emplace_back(is_short_ ? Index(mix(i) >> 1) : one.start - one.end, i);
  }
  std::sort(contested.begin(), contested.end());
  for (const auto& [rank, i] : contested) {
    const Placed& one = alignments[i];
    const int limit = one.tied ? kMaxTiedDepth : kMaxAnchoredDepth;
    bool helps = false;
    for_each_bin(one, [&](Index bin) { helps |= count(one, bin) < limit; });
    if (helps) take(i);
  }
  std::sort(chosen.begin(), chosen.end());
  return chosen;
}

void ReadPile::add_laps(const AlignedRead& aligned, Index number, Index low, Index high,
                        Span<bool> is_wanted) {
  const auto& contig = text_.contigs[number];
  for (; high > contig.origin; low -= contig.length, high -= contig.length) {
    const Index first = std::max(low, contig.origin) - contig.origin;
    const Index last = std::min(high, contig.end()) - 1 - contig.origin;
    for (Index pane = first / kPane; first <= last && pane <= last / kPane; ++pane) {
      if (is_wanted.empty() || is_wanted[contig.first_pane + pane])
        laps_[contig.first_pane + pane].push_back({&aligned, low, high});
    }
    if (!contig.circular) break;
  }
}

double ReadPile::share_of_one_copy(Index pane, Index at) const {
  return usual_depths_[text_.contig_of_pane[pane]] / std::max(1, depths_[at / kDepthBin]);
}

bool ReadPile::is_collapsed(Index pane, Index at) const {
  const double usual = usual_depths_[text_.contig_of_pane[pane]];
  return is_short_ && depths_[at / kDepthBin] > kRepeatDepth * usual + kRepeatExcess;
}

std::optional<LengthCall> ReadPile::homopolymer_in(const Lane& lane, Index start, Index end) const {
  if (!lane.spans(start - kFlank, end + kFlank)) return std::nullopt;
  const Track& track = lane.track;
  const auto [from, to] = lane.offsets_of(start, end);
  const Base* bases = &text_[track.reverse ? text_.mirrored(end) : start];
  return length_call(track, track.offset_at(from), track.offset_at(to), bases[-1], bases[0],
                     bases[end - start]);
}

}  // namespace spantig::polish
