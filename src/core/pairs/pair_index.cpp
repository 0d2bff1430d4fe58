#include "pairs/pair_index.hpp"

#include <numeric>

#include "base/parallel.hpp"
#include "pairs/kmer_correction.hpp"

namespace spantig::pairs {

PairIndex::PairIndex(PairStore calls, int k, int threads)
    : calls_(std::move(calls)), depths_(calls_, k, threads), first_(calls_.size() / 4 + 3) {}

void PairIndex::correct_kmers(int solid, int threads) {
  solid_ = solid;
  const MappedArray<std::uint16_t> rarest(calls_.size());
  auto blocks = map_batches(calls_.blocks(), 1, threads, [&](Index number, Index) {
    return correct_block(number, &rarest[number * kBlockReads]);
  });
  reads_ = PackedReads(std::move(blocks), calls_.library_ends());
  calls_ = {};
  file_reads(rarest);
}

// Also notes where the rarest K-mer of each read starts.
PackedBlock PairIndex::correct_block(Index number, std::uint16_t* rarest) const {
  const CallBlock called = calls_.block(number);
  ReadCorrector corrector(depths_, solid_);
  CallBlock kept;
  kept.calls.reserve(called.calls.size());
  for (Index first = 0; first < called.size(); first += 2) {
    bool usable = true;
    for (const Index read : {first, first + 1}) {
      const auto& calls = corrector.correct(called[read]);
      usable &= !calls.empty();
      kept.calls.insert(kept.calls.end(), calls.begin(), calls.end());
      kept.starts.push_back(kept.calls.size());
      const auto& depths = corrector.corrected_depths();
      const auto last = depths.begin() + std::min<Index>(count_of(depths), 1 << kStartBits);
      rarest[read] = std::min_element(depths.begin(), last) - depths.begin();
    }
    if (usable) continue;
    kept.calls.resize(kept.starts[first]);
    kept.starts[first + 1] = kept.starts[first + 2] = kept.starts[first];
  }
  return PackedBlock(kept);
}

// A counting sort, whose cursors end up as the starts of the lists.
void PairIndex::file_reads(const MappedArray<std::uint16_t>& rarest) {
  auto for_each_read = [&](auto visit) {
    for (Index read = 0; read < reads_.size(); ++read) {
      const StrandedRead own = reads_[read];
      if (!own.size) continue;
      RollingKmer kmer(depths_.k());
      for (int i = 0; i < depths_.k(); ++i) kmer.push(own.code(rarest[read] + i));
      visit(read, kmer);
    }
  };
  for_each_read([&](Index, const RollingKmer& kmer) { ++first_[bucket_of(kmer).first + 2]; });
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  filed_ = MappedArray<std::uint32_t>(first_.end()[-1]);
  filings_ = MappedArray<Filing>(filed_.size());
  for_each_read([&](Index read, const RollingKmer& kmer) {
    const auto [bucket, check] = bucket_of(kmer);
    const std::uint32_t at = first_[bucket + 1]++;
    filed_[at] = read;
    filings_[at] = {rarest[read], kmer.flipped(), std::uint16_t(check)};
  });
}

std::vector<ReadPlace> PairIndex::place(Span<Base> text) const {
  std::vector<ReadPlace> places;
  for_each_filed(text, 0, [&](const ReadPlace& place) {
    if (matches(text, place)) places.push_back(place);
  });
  return places;
}

}  // namespace spantig::pairs
