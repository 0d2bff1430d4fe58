#include "sample/recruiting.hpp"

#include "base/parallel.hpp"
#include "sample/thresholds.hpp"
#include "sample/words.hpp"

namespace spantig::sample {
namespace {

template <class Visit>
void for_each_bait_word(Span<Base> bases, Visit visit) {
  for_each_word(bases, kBaitWord, kBaitTests, [&](Word word) { visit(std::uint32_t(word.hash)); });
}

// `for_each_hash(read, visit)` gives the words of a read.
template <class Words>
std::vector<Recruit> recruit_by_words(Index reads, Words for_each_hash, Sequences baits,
                                      double share, int threads) {
  using Entry = std::pair<std::uint32_t, Index>;  // a word's hash, and a bait that has it
  std::vector<Entry> entries;
  for (Index bait = 0; bait < baits.size(); ++bait)
    for_each_bait_word(baits[bait], [&](std::uint32_t hash) { entries.push_back({hash, bait}); });
  std::sort(entries.begin(), entries.end());
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());

  // Nearly all words of the reads are in no bait, which one bit tells.
  std::uint64_t slots = 1 << 16;
  while (slots < 64 * entries.size()) slots *= 2;
  std::vector<bool> is_filled(slots);
  std::vector<Index> words(baits.size());
  for (const auto& [hash, bait] : entries) is_filled[hash & (slots - 1)] = true, ++words[bait];

  return concatenate(map_batches(reads, 64, threads, [&](Index first, Index last) {
    std::vector<Recruit> found;
    std::vector<std::pair<Index, std::uint32_t>> hits;
    for (Index read = first; read < last; ++read, hits.clear()) {
      for_each_hash(read, [&](std::uint32_t hash) {
        if (!is_filled[hash & (slots - 1)]) return;
        auto entry = std::lower_bound(entries.begin(), entries.end(), Entry{hash, 0});
        for (; entry != entries.end() && entry->first == hash; ++entry)
          hits.push_back({entry->second, hash});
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

}  // namespace

std::vector<Recruit> recruit_reads(const ReadSet& reads, Sequences baits, double share,
                                   int threads) {
  const auto words = [&](Index read, auto visit) { for_each_bait_word(reads[read], visit); };
  return recruit_by_words(reads.size(), words, baits, share, threads);
}

ReadWords::ReadWords(const ReadSet& reads, int threads)
    : hashes_(concatenate(map_batches(reads.size(), 64, threads, [&](Index first, Index last) {
        std::vector<Hashes> found;
        Hashes own;
        for (Index read = first; read < last; ++read, own.clear()) {
          for_each_bait_word(reads[read], [&](std::uint32_t hash) { own.push_back(hash); });
          found.push_back(own);
        }
        return found;
      }))) {}

std::vector<Recruit> ReadWords::recruit(Sequences baits, double share, int threads) const {
  const auto words = [&](Index read, auto visit) {
    for (const std::uint32_t hash : hashes_[read]) visit(hash);
  };
  return recruit_by_words(count_of(hashes_), words, baits, share, threads);
}

}  // namespace spantig::sample
