#include "sample/recruiting.hpp"

#include "base/parallel.hpp"
#include "sample/thresholds.hpp"
#include "sample/words.hpp"

namespace spantig::sample {

std::vector<Recruit> recruit_reads(const ReadSet& reads, Sequences baits, double share,
                                   int threads) {
  using Entry = std::pair<std::uint64_t, Index>;  // a word's hash, and a bait that has it
  std::vector<Entry> entries;
  for (Index bait = 0; bait < baits.size(); ++bait)
    for_each_word(baits[bait], kBaitWord, kBaitTests,
                  [&](Word word) { entries.push_back({word.hash, bait}); });
  std::sort(entries.begin(), entries.end());
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());

  // Nearly all words of the reads are in no bait, which one bit tells.
  std::uint64_t slots = 1 << 16;
  while (slots < 64 * entries.size()) slots *= 2;
  std::vector<bool> is_filled(slots);
  std::vector<Index> words(baits.size());
  for (const auto& [hash, bait] : entries) is_filled[hash & (slots - 1)] = true, ++words[bait];

  return concatenate(map_batches(reads.size(), 64, threads, [&](Index first, Index last) {
    std::vector<Recruit> found;
    std::vector<std::pair<Index, std::uint64_t>> hits;
    for (Index read = first; read < last; ++read, hits.clear()) {
      for_each_word(reads[read], kBaitWord, kBaitTests, [&](Word word) {
        if (!is_filled[word.hash & (slots - 1)]) return;
        auto entry = std::lower_bound(entries.begin(), entries.end(), Entry{word.hash, 0});
        for (; entry != entries.end() && entry->first == word.hash; ++entry)
          hits.push_back({entry->second, word.hash});
      });
      std::sort(hits.begin(), hits.end());
      hits.erase(std::unique(hits.begin(), hits.end()), hits.end());
      for (Index from = 0, to = 0; from < count_of(hits); from = to) {
        const Index bait = hits[from].first;
        while (to < count_of(hits) && hits[to].first == bait) ++to;
        if (to - from >= share * words[bait]) found.push_back({read, bait});
      }
    }
    return found;
  }));
}

}  // namespace spantig::sample
