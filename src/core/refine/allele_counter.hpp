#pragma once

#include "formats/bam.hpp"
#include "refine/draft_codes.hpp"
#include "refine/tally.hpp"

namespace spantig::refine {

struct ReadFilters {
  int min_base_quality, min_mapping_quality;
  double max_read_difference;
  double share_kept;  // below 1, fragments are left out by a hash of their names
};

// A contig of the alignments' header.
struct HeaderContig {
  Index draft_offset, length;
};

struct ReadTotals {
  Index reads, aligned_reads, suspicious_reads, aligned_bases, counted_bases;
};

// How well the reads of one contig fit the draft.
struct ContigFit {
  Index compared, mismatched;
};

// A read whose mate is on another contig. `outer` is the place in the draft of the fragment's end,
// which lies beyond the read's alignment if that is clipped.
struct SplitMate {
  Index name_hash, start, outer, reverse, is_unique;
};

// Tallies sorted BAM records in one pass, with the filters of Xie (2019, section 3.2.5).
class AlleleCounter {
 public:
  AlleleCounter(Span<Base> draft, Span<HeaderContig> contigs, ReadFilters filters);

  void feed(std::string_view chunk);
  void finish();

  Tally tally;
  ReadTotals totals{};
  std::vector<ContigFit> fits;
  std::vector<SplitMate> split_mates;
  std::vector<Index> inserts;  // the inward pairs of each length, and at 0 all other pairs

 private:
  struct Mismatch {
    Index on_read, on_contig;
  };

  void count(const formats::BamRecord& read);
  void check_order(const formats::BamRecord& read);
  void add_pair(const formats::BamRecord& read, Index on_contig);
  bool is_kept(const formats::BamRecord& read) const;
  void compare(const formats::BamRecord& read, Index on_read, Index on_contig, Index length);
  Index find_differences(const formats::BamRecord& read);
  bool is_suspicious(const formats::BamRecord& read, Index differences) const;
  void add_alleles(const formats::BamRecord& read, Index end);

  Span<Base> draft_;
  DraftCodes draft_codes_;
  std::vector<HeaderContig> contigs_;
  std::vector<Index> starts_{0};
  ReadFilters filters_;
  formats::BamSplitter splitter_;
  Index records_ = 0, last_place_ = 0;
  std::vector<std::uint8_t> counted_;
  std::vector<Mismatch> mismatches_;
  std::vector<Index> uncalled_;  // where the read has N
};

}  // namespace spantig::refine
