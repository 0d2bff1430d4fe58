#include "graph/read_paths.hpp"

#include <unordered_map>

#include "base/parallel.hpp"

namespace spantig::graph {
namespace {

struct Walks {
  std::vector<Symbol> text;
  std::vector<ReadPath> paths;
};

// One look-up places the read. After that, one base at the end of each unitig picks the next.
void append_walks(Span<Base> read, const KmerStore& store, const Unitigs& unitigs, Walks& walks) {
  const int k = unitigs.k();
  const Index length = read.size() - k + 1, begin = count_of(walks.text);
  auto [symbol, offset] = unitigs.locate(store.find(read.begin()));
  walks.text.push_back(symbol);
  Index covered = unitigs.length(symbol) - offset;
  for (; covered < length; covered += unitigs.length(symbol)) {
    symbol = unitigs.successors(symbol)[code_of(read[covered + k - 1])];
    walks.text.push_back(symbol);
  }
  const Index end = count_of(walks.text);
  walks.text.push_back(kNoSymbol);
  for (Index i = end - 1; i >= begin; --i) walks.text.push_back(walks.text[i] ^ 1);
  walks.text.push_back(kNoSymbol);
  walks.paths.push_back({begin, offset, length});
  walks.paths.push_back({end + 1, covered - length, length});
}

// Returns where a walk stands in `text`, adding it if it is new. The reads inside a satellite array
// take a handful of walks between them, and so cost what a handful of reads would.
Index intern(const Symbol* walk, std::vector<Symbol>& text,
             std::unordered_multimap<std::uint64_t, Index>& known) {
  std::uint64_t hash = 0;
  const Symbol* end = walk;
  for (; *end != kNoSymbol; ++end) hash = mix(hash + *end + 1);
  for (auto [entry, last] = known.equal_range(hash); entry != last; ++entry) {
    const auto stored = text.begin() + entry->second;
    if (std::mismatch(walk, end + 1, stored, text.end()).first == end + 1) return entry->second;
  }
  const Index begin = known.emplace(hash, count_of(text))->second;
  text.insert(text.end(), walk, end + 1);
  return begin;
}

}  // namespace

ThreadedReads thread_reads(const ReadSet& reads, int k, bool both_strands, int threads) {
  KmerStore store(k, both_strands);
  for (Index i = 0; i < reads.size(); ++i) {
    for_each_called_stretch(reads[i], k, [&](Span<Base> read) { store.add(read); });
  }
  ThreadedReads threaded{Unitigs(store), {kNoSymbol}, {}};
  auto batches = map_batches(reads.size(), 1024, threads, [&](Index begin, Index end) {
    Walks walks;
    for (Index i = begin; i < end; ++i) {
      for_each_called_stretch(reads[i], k, [&](Span<Base> read) {
        append_walks(read, store, threaded.unitigs, walks);
      });
    }
    return walks;
  });
  std::unordered_multimap<std::uint64_t, Index> known;
  for (Walks& walks : batches) {
    for (const auto& [begin, offset, length] : walks.paths) {
      threaded.paths.push_back({intern(&walks.text[begin], threaded.text, known), offset, length});
    }
    walks = {};
  }
  return threaded;
}

std::vector<double> unitig_depths(const ThreadedReads& reads) {
  std::vector<double> depths(reads.unitigs.symbols() / 2);
  for (Index i = 0; i < count_of(reads.paths); i += 2) {
    auto [at, skipped, left] = reads.paths[i];
    for (; left > 0; ++at, skipped = 0) {
      const Index length = reads.unitigs.length(reads.text[at]);
      const Index covered = std::min(left, length - skipped);
      depths[reads.text[at] / 2] += double(covered) / length;
      left -= covered;
    }
  }
  return depths;
}

}  // namespace spantig::graph
