#pragma once

#include <cmath>
#include <optional>

#include "base/read_set.hpp"
#include "polish/both_strands.hpp"
#include "polish/wavefront.hpp"

namespace spantig::polish {

// A row of spantig.check.mapping.Alignments.
struct Placed {
  Index read, read_start, read_end, contig, start, end, reverse, tied;
};

constexpr int kQualityBins = kQualityEdges.size();
int quality_bin(int phred);

// Bases [offset, offset + size) of a read, aligned to one strand.
struct AlignedRead {
  Index read;
  int offset, size;
  bool reverse, tied;
  Span<Mismatch> mismatches;
};

// The same with its bases, which are fetched when they are first asked for. Offsets count along the
// strand. No two threads may share one.
class Track : public AlignedRead {
 public:
  // It will mostly be asked for bases [from, to) of the text.
  Track(const ReadSet& reads, const AlignedRead& aligned, int from, int to)
      : AlignedRead(aligned),
        reads_(&reads),
        from_(from),
        to_(to),
        has_qualities_(reads.has_qualities()) {}

  // Valid until other bases are asked for.
  const Base* bases(int start, int end) const {
    return fetched(bases_, &ReadSet::bases, start, end);
  }
  Base base(int at) const { return *bases(at, at + 1); }
  int quality(int at) const {
    at = std::clamp(at, 0, size - 1);
    return has_qualities_ ? *fetched(qualities_, &ReadSet::qualities, at, at + 1) : 0;
  }
  // The bin of the mean chance of an error in bases [start, end) and the two beside them.
  int bin_around(int start, int end) const;
  // The first that starts at an offset of the text, or later.
  const Mismatch* mismatch_from(Index text) const;
  // The read's offset at one of the text, after any insertion there. -1 inside a long mismatch.
  int offset_at(Index text) const;

 private:
  using Fetch = Fetched (ReadSet::*)(Index, Index, Index) const;
  struct Window {
    int start = 0;
    Fetched values;
  };

  const std::uint8_t* fetched(Window& window, Fetch fetch, int start, int end) const {
    if (start < window.start || end > window.start + window.values.size())
      widen(window, fetch, start, end);
    return window.values.begin() + (start - window.start);
  }
  void widen(Window& window, Fetch fetch, int start, int end) const;

  const ReadSet* reads_;
  int from_, to_;
  bool has_qualities_;
  mutable Window bases_, qualities_;
};

// A track on bases [low, high) of the forward strand. It has a lane for each lap of a circle.
struct Lane {
  Track track;
  Index low, high;

  bool spans(Index start, Index end) const { return low <= start && end <= high; }
  // The track's offsets for bases of the forward strand.
  std::pair<Index, Index> offsets_of(Index start, Index end) const {
    return track.reverse ? std::pair(high - end, high - start) : std::pair(start - low, end - low);
  }
  // Visits the mismatches that touch those bases.
  template <class Visit>
  void for_each_mismatch(Index start, Index end, Visit visit) const {
    const auto [from, to] = offsets_of(start, end);
    const Mismatch *first = track.mismatches.begin(), *last = first + track.mismatches.size();
    const Mismatch* one = track.mismatch_from(from);
    if (one > first && one[-1].text + one[-1].lost >= from) --one;
    for (; one < last && one->text <= to; ++one) visit(*one);
  }
};

// What a read has for a homopolymer.
struct LengthCall {
  int length, bin;
};

// From the read's bases [start, end), if they are all `base` and those beside them are right.
std::optional<LengthCall> length_call(const Track& track, int start, int end, Base before,
                                      Base base, Base after);

// One library of reads, aligned base by base to the contigs, and no deeper than helps.
class ReadPile {
 public:
  // Short reads that fit several places are given at each. A long read is given at one.
  // `is_wanted` has a flag for each pane, or is empty if all are.
  ReadPile(const BothStrands& text, const ReadSet& reads, Span<Placed> alignments,
           Span<bool> is_wanted, bool is_short, int threads);
  ReadPile(const ReadPile&) = delete;

  const BothStrands& text() const { return text_; }
  bool is_short() const { return is_short_; }
  std::vector<Lane> lanes(Index pane) const;
  Index bases() const { return bases_; }
  double error_rate() const { return error_rate_; }
  double mean_quality() const { return mean_quality_; }
  // Whether the model may learn from it. A tied read may be another copy's.
  bool teaches(const AlignedRead& track) const { return !track.tied || mostly_tied_; }

  // Of the reads at a place, the share that one copy would give, and whether that is so few that
  // the contigs must lack a copy.
  double share_of_one_copy(Index pane, Index at) const;
  bool is_collapsed(Index pane, Index at) const;

  std::optional<LengthCall> homopolymer_in(const Lane& lane, Index start, Index end) const;

 private:
  struct Lap {
    const AlignedRead* aligned;
    Index low, high;
  };

  std::vector<Index> choose(Span<Placed> alignments);
  void add_laps(const AlignedRead& aligned, Index contig, Index low, Index high,
                Span<bool> is_wanted);

  const BothStrands& text_;
  const ReadSet& reads_;
  bool is_short_, mostly_tied_ = false;
  std::vector<AlignedRead> aligned_;
  std::vector<std::vector<Mismatch>> mismatches_;  // of each of those
  std::vector<std::vector<Lap>> laps_;             // in each pane
  std::vector<int> depths_;                        // in each bin, of all reads, used or not
  std::vector<double> usual_depths_;               // of each contig, outside repeats
  Index bases_ = 0;
  double error_rate_ = 0, mean_quality_ = 0;
};

}  // namespace spantig::polish
