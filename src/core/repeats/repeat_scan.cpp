#include "repeats/repeat_scan.hpp"

#include <tuple>

#include "repeats/suffix_stream.hpp"

namespace spantig::repeats {
namespace {

PairRow row_of(const PackedText& text, const RepeatPair& pair) {
  const auto &ours = text.strand_at(pair.first), &theirs = text.strand_at(pair.second);
  auto place = [&](const PackedText::Strand& strand, Index position) {
    const Index offset = position - strand.begin;
    const Index start = strand.reverse ? 2 * strand.length - offset - pair.length : offset;
    return std::pair(strand.record, start % strand.length);
  };
  auto a = place(ours, pair.first), b = place(theirs, pair.second);
  if (b < a) a.swap(b);
  const Index length = std::min({pair.length, ours.length, theirs.length});
  // A copy goes round a circle once at most. What is cut from its end is its mirror image's start.
  const bool opposite = ours.reverse != theirs.reverse;
  const Index second_length = (ours.record == b.first ? ours : theirs).length;
  if (opposite) b.second = (b.second + pair.length - length) % second_length;
  return {length, a.first, a.second, b.first, b.second, opposite};
}

std::vector<PairRow> rows_of(const PackedText& text, const std::vector<RepeatPair>& pairs) {
  std::vector<PairRow> rows;
  for (const RepeatPair& pair : pairs) {
    if (pair.length) rows.push_back(row_of(text, pair));
  }
  return rows;
}

// On both strands a pair is found twice: as it stands, and as its mirror image.
PairList distinct(const PackedText& text, const std::vector<RepeatPair>& pairs, Cutoff cutoff) {
  std::vector<PairRow> rows = rows_of(text, pairs);
  auto fields = [](const PairRow& row) {
    return std::tuple(-row.length, row.first_record, row.first_start, row.second_record,
                      row.second_start, row.opposite);
  };
  std::sort(rows.begin(), rows.end(), [&](auto& a, auto& b) { return fields(a) < fields(b); });
  auto same = [&](const PairRow& a, const PairRow& b) { return fields(a) == fields(b); };
  rows.erase(std::unique(rows.begin(), rows.end(), same), rows.end());
  return {std::move(rows), cutoff.length + 1};
}

void add_direct_repeats(RepeatScan& scan, const PackedText& text, const DeepSuffixes& forward,
                        Index max_pairs) {
  Cutoff cutoff = cutoff_for(scan.pairs_of_length, max_pairs, forward.floor());
  std::vector<RepeatPair> listed, interleaved;
  RepeatTriple triple;
  for (Index record = 0; record < text.records(); ++record) {
    const SortedSuffixes& suffixes = forward[record];
    const std::vector<RepeatPair> pairs = list_pairs(suffixes, cutoff);
    listed.insert(listed.end(), pairs.begin(), pairs.end());
    auto crossing = longest_interleaved(suffixes, interleaved.empty() ? 0 : interleaved[1].length);
    if (!crossing.empty()) interleaved = std::move(crossing);
    if (const RepeatTriple own = longest_triple(suffixes); own.length > triple.length) triple = own;
  }
  scan.direct = distinct(text, listed, cutoff);
  scan.interleaved = rows_of(text, interleaved);
  scan.triple = rows_of(text, {{triple.length, triple.first, triple.second},
                               {triple.length, triple.first, triple.third}});
}

void drop_trailing_zeros(std::vector<double>& counts) {
  while (!counts.empty() && counts.back() == 0) counts.pop_back();
}

}  // namespace

RepeatScan scan_repeats(Sequences genome, Span<bool> circular, bool both_strands, ScanSizes sizes,
                        int threads) {
  const PackedText text(genome, circular, both_strands);
  // A tandem array can crowd out the longest interleaved pair. Then more suffixes must be kept.
  for (Index kept = sizes.kept;; kept *= 8) {
    StreamSummary found = read_sorted_suffixes(text, kept, threads);
    RepeatScan scan;
    scan.pairs_of_length = std::move(found.census.pairs);
    scan.triples_of_length = std::move(found.census.triples);
    drop_trailing_zeros(scan.pairs_of_length);
    drop_trailing_zeros(scan.triples_of_length);
    add_direct_repeats(scan, text, found.forward, sizes.direct);
    if (found.forward.floor() > 1 && (scan.interleaved.empty() || scan.triple.empty())) continue;

    const SortedSuffixes& together = found.together[0];
    Cutoff cutoff =
        cutoff_for(count_pairs(together), sizes.any * (1 + both_strands), found.together.floor());
    const std::vector<RepeatPair> pairs = list_pairs(together, cutoff);
    scan.any = distinct(text, pairs, cutoff);
    scan.inverted = rows_of(text, {found.inverted});
    scan.shared = rows_of(text, {found.shared});
    return scan;
  }
}

}  // namespace spantig::repeats
