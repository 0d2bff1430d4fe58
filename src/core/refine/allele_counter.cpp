#include "refine/allele_counter.hpp"

#include <utility>

#include "base/hash.hpp"
#include "base/newer_instructions.hpp"
#include "refine/thresholds.hpp"

namespace spantig::refine {
namespace {

using Read = formats::BamRecord;

bool is_in_fragment(const Read& read) {
  const Index length = std::abs(read.fragment_length());
  return read.is(Read::kProperPair) && read.mate_contig() == read.contig() && length > 0 &&
         length <= kLongestFragment;
}

std::uint64_t hash_of_name(const Read& read) {
  std::uint64_t hash = 0;
  for (const unsigned char letter : read.name()) hash = mix(hash + letter);
  return hash;
}

}  // namespace

AlleleCounter::AlleleCounter(Span<Base> draft, Span<HeaderContig> contigs, ReadFilters filters)
    : fits(contigs.size()),
      inserts(kLongestInsert + 1),
      draft_(draft),
      draft_codes_(draft),
      contigs_(contigs.begin(), contigs.end()),
      filters_(filters) {
  for (const HeaderContig& contig : contigs) starts_.push_back(starts_.back() + contig.length);
}

void AlleleCounter::feed(std::string_view chunk) {
  splitter_.feed(chunk, [&](const Read& read) { with_newer_instructions([&] { count(read); }); });
}

void AlleleCounter::finish() {
  splitter_.finish();
  tally.finish();
}

void AlleleCounter::count(const Read& read) {
  ++records_;
  if (read.is(Read::kSecondary) || !is_kept(read)) return;
  const bool primary = !read.is(Read::kSupplementary);
  totals.reads += primary;
  if (read.is(Read::kUnaligned) || read.contig() < 0 || read.position() < 0) return;
  totals.aligned_reads += primary;
  check_order(read);

  Index on_contig = 0, on_read = 0;
  for (Index i = 0; i < read.steps(); ++i) {
    on_contig += read.step(i).on_contig(), on_read += read.step(i).on_read();
  }
  const Index start = last_place_, end = start + on_contig, limit = starts_[read.contig() + 1];
  if (read.is(Read::kFailed | Read::kDuplicate) || !on_contig || end > limit) return;
  if (read.length() && read.length() != on_read) throw formats::damaged_bam();

  if (primary && read.is(Read::kPaired) && !read.is(Read::kMateUnaligned))
    add_pair(read, on_contig);
  tally.advance_to(start);
  const Read::Step first = read.step(0), last = read.step(read.steps() - 1);
  if (first.clips() && first.length >= kShortestClip) tally.add_clip(start);
  if (last.clips() && last.length >= kShortestClip && end < limit) tally.add_clip(end);
  tally.add_stretch(kReadsTrack, start, end);
  const bool leads = is_in_fragment(read) && read.fragment_length() > 0;
  if (primary && (leads || !is_in_fragment(read))) {
    const Index reach = leads ? std::min(limit, start + read.fragment_length()) : end;
    tally.add_stretch(kSpanningTrack, start + kOverhang, reach - kOverhang);
  }
  if (!primary || !read.length() || is_suspicious(read, find_differences(read))) {
    totals.suspicious_reads += primary;
    return tally.add_stretch(kSuspiciousTrack, start, end);
  }
  // Where mates overlap, they read one molecule, and count once.
  const bool overlapped = leads && start + read.fragment_length() >= end;
  add_alleles(read, overlapped ? starts_[read.contig()] + read.mate_position() : end);
}

void AlleleCounter::check_order(const Read& read) {
  if (read.contig() >= count_of(contigs_)) throw formats::damaged_bam();
  const Index place =
      starts_[read.contig()] + std::min(read.position(), contigs_[read.contig()].length);
  if (place < last_place_) {
    throw formats::ParseError("the alignments are not sorted by position: record " +
                              std::to_string(records_) +
                              " is out of order. Run `samtools sort` on them");
  }
  last_place_ = place;
}

bool AlleleCounter::is_kept(const Read& read) const {
  return filters_.share_kept >= 1 || (hash_of_name(read) >> 11) * 0x1p-53 < filters_.share_kept;
}

void AlleleCounter::add_pair(const Read& read, Index on_contig) {
  const bool reverse = read.is(Read::kReverse);
  if (read.mate_contig() == read.contig()) {
    const Index length = read.fragment_length();
    const bool is_inward = !reverse && read.is(Read::kMateReverse) && length <= kLongestInsert;
    if (length > 0) ++inserts[is_inward ? length : 0];
    return;
  }
  const Read::Step edge = read.step(reverse ? read.steps() - 1 : 0);
  const Index start = contigs_[read.contig()].draft_offset + read.position();
  const Index clipped = edge.clips() ? edge.length : 0;
  split_mates.push_back({Index(hash_of_name(read)), start,
                         reverse ? start + on_contig + clipped : start - clipped, reverse,
                         read.mapping_quality() >= filters_.min_mapping_quality});
}

// Notes the mismatches and the Ns of a part of the read that aligns without gaps.
void AlleleCounter::compare(const Read& read, Index on_read, Index on_contig, Index length) {
  constexpr Index kInWord = 15, kAtOnce = 64;
  const Index place = contigs_[read.contig()].draft_offset + on_contig;
  draft_codes_.cover(place, place + length);
  auto differing = [&](Index at) {
    return (read.codes_from(on_read + at) ^ draft_codes_.codes_from(place + at)) >> 4;
  };
  for (Index first = 0; first < length; first += kInWord * kAtOnce) {
    // Words are first listed with no branch, since there is no telling which will differ.
    std::uint64_t words = 0;
    for (Index word = 0; word < kAtOnce && first + kInWord * word < length; ++word) {
      words |= std::uint64_t(differing(first + kInWord * word) != 0) << word;
    }
    for (; words; words &= words - 1) {
      const Index start = first + kInWord * __builtin_ctzll(words);
      std::uint64_t codes = differing(start) >> 4 * std::max<Index>(0, start + kInWord - length);
      const Index last = std::min(start + kInWord, length) - 1;
      while (codes) {
        const int from_last = __builtin_ctzll(codes) / 4;
        codes &= ~(std::uint64_t(15) << 4 * from_last);
        const Index at = last - from_last;
        const Base base = read.base(on_read + at);
        if (base == 'N') uncalled_.push_back(on_read + at);
        if (base != '=' && draft_[place + at] != 'N')
          mismatches_.push_back({on_read + at, on_contig + at});
      }
    }
  }
}

// The bases that are mismatched, clipped, inserted or deleted.
Index AlleleCounter::find_differences(const Read& read) {
  mismatches_.clear(), uncalled_.clear();
  ContigFit& fit = fits[read.contig()];
  Index differences = 0, on_read = 0, on_contig = read.position();
  for (Index i = 0; i < read.steps(); ++i) {
    const Read::Step step = read.step(i);
    if (step.aligns() && step.length) {
      compare(read, on_read, on_contig, step.length);
      fit.compared += step.length;
    } else {
      for (Index at = on_read; at < on_read + step.on_read(); ++at) {
        if (read.base(at) == 'N') uncalled_.push_back(at);
      }
    }
    if (!step.aligns() && step.operation != Read::kSkip) differences += step.length;
    on_read += step.on_read(), on_contig += step.on_contig();
  }
  fit.mismatched += count_of(mismatches_);
  return differences + count_of(mismatches_);
}

bool AlleleCounter::is_suspicious(const Read& read, Index differences) const {
  const bool separated = read.is(Read::kPaired) && !read.is(Read::kMateUnaligned) &&
                         read.mate_contig() != read.contig();
  return separated || read.mapping_quality() < filters_.min_mapping_quality ||
         differences > filters_.max_read_difference * read.length() || read.aligns_elsewhere();
}

// Of the places before `end`. A deletion is an allele at its first base alone.
void AlleleCounter::add_alleles(const Read& read, Index end) {
  const Index length = read.length(), offset = starts_[read.contig()];
  const std::uint8_t min_quality = filters_.min_base_quality, *qualities = read.qualities();
  counted_.resize(length);
  std::uint8_t* counted = counted_.data();
  unsigned good = 0;
  for (Index i = 0; i < length; ++i) good += counted[i] = qualities[i] >= min_quality;
  for (const Index i : uncalled_) good -= std::exchange(counted[i], 0);
  totals.aligned_bases += length, totals.counted_bases += good;

  for (const auto [on_read, on_contig] : mismatches_) {
    if (counted[on_read] && offset + on_contig < end) {
      tally.add_variant(offset + on_contig, code_of(read.base(on_read)));
    }
  }
  Index on_read = 0, place = offset + read.position();
  for (Index i = 0; i < read.steps() && place < end; ++i) {
    const Read::Step step = read.step(i);
    if (step.aligns()) {
      tally.add_depths(place, counted + on_read, std::min(step.length, end - place));
    } else if (step.operation == Read::kDelete && step.length && on_read && counted[on_read - 1]) {
      tally.add_variant(place, kGapAllele);
      tally.add_depths(place, counted + on_read - 1, 1);
    }
    on_read += step.on_read(), place += step.on_contig();
  }
}

}  // namespace spantig::refine
