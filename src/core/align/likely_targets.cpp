#include "align/likely_targets.hpp"

#include "align/thresholds.hpp"
#include "align/word_search.hpp"

namespace spantig::align {

std::vector<Section> find_likely_targets(Span<Base> queries, Sequences assembly, int threads) {
  std::vector<std::uint64_t> codes;
  for_each_called_stretch(queries, kTargetWord, [&](Span<Base> query) {
    RollingCode<kTargetWord> rolling(query.begin());
    for (Index i = kTargetWord; i <= query.size(); ++i) codes.push_back(rolling.next());
  });
  const std::vector<Index> starts = concatenate(search_words<kTargetWord>(
      CodeTable(codes), assembly.bases, threads, [](Index start, Index) { return start; }));

  std::vector<Section> sections;
  for (Index i = 0, contig = 0; i < count_of(starts);) {
    while (assembly.offsets[contig + 1] <= starts[i]) ++contig;
    const Index first = starts[i], offset = assembly.offsets[contig],
                limit = assembly.offsets[contig + 1];
    Index end = first, matched = 0;
    for (; i < count_of(starts) && starts[i] < std::min(limit, end + kTargetReach); ++i) {
      matched += starts[i] + kTargetWord - std::max(end, starts[i]), end = starts[i] + kTargetWord;
    }
    if (matched < kMinHitLength) continue;
    const Section own{contig, std::max(offset, first - kTargetReach) - offset,
                      std::min(limit, end + kTargetReach) - offset};
    if (!sections.empty() && sections.back().contig == contig && sections.back().end >= own.start) {
      sections.back().end = own.end;
    } else {
      sections.push_back(own);
    }
  }
  return sections;
}

}  // namespace spantig::align
