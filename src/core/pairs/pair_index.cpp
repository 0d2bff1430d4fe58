#include "pairs/pair_index.hpp"

#include <numeric>

#include "base/huge_pages.hpp"
#include "base/parallel.hpp"
#include "pairs/kmer_correction.hpp"

namespace spantig::pairs {

PairIndex::PairIndex(PairStore reads, int k, int threads)
    : reads_(std::move(reads)),
      depths_(reads_, k, threads),
      first_(zeros_on_huge_pages<std::uint32_t>(depths_.slots() + 2)) {}

void PairIndex::correct_kmers(int solid, int threads) {
  solid_ = solid;
  using Filing = std::pair<Index, Filed>;
  auto filing_of = [&](Index read) {
    Filing rarest;
    RollingKmer kmer(depths_.k());
    int min_depth = KmerDepths::kDeepest + 1;
    for (Index i = 0; i < reads_[read].size(); ++i) {
      kmer.push(call_code(reads_[read][i]));
      if (!kmer.whole()) continue;
      const Index slot = depths_.slot_of(kmer.canonical());
      if (depths_.depth_at(slot) >= min_depth) continue;
      min_depth = depths_.depth_at(slot);
      rarest = {slot, {std::uint32_t(read), std::uint32_t(i + 1), kmer.flipped()}};
    }
    return rarest;
  };
  const auto batches = map_batches(reads_.size(), 1 << 14, threads, [&](Index begin, Index end) {
    ReadCorrector corrector(depths_, solid);
    std::vector<Filing> filings;
    for (Index first = begin; first < end; first += 2) {
      for (const Index read : {first, first + 1})
        reads_.replace(read, corrector.correct(reads_[read]));
      const bool usable = reads_[first].size() && reads_[first + 1].size();
      for (const Index read : {first, first + 1}) {
        usable ? filings.push_back(filing_of(read)) : reads_.replace(read, {});
      }
    }
    return filings;
  });

  // A counting sort, whose cursors end up as the starts of the lists.
  for (const auto& batch : batches) {
    for (const Filing& filing : batch) ++first_[filing.first + 2];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  filed_.resize(first_.back());
  for (const auto& batch : batches) {
    for (const auto& [slot, filed] : batch) filed_[first_[slot + 1]++] = filed;
  }
}

std::vector<ReadPlace> PairIndex::place(Span<Base> text) const {
  std::vector<ReadPlace> places;
  for_each_filed(text, 0, [&](const ReadPlace& place) {
    if (matches(text, place)) places.push_back(place);
  });
  return places;
}

}  // namespace spantig::pairs
