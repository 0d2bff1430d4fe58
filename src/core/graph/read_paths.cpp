#include "graph/read_paths.hpp"

#include "base/parallel.hpp"

namespace spantig {
namespace {

struct Walks {
  std::vector<Symbol> text;
  std::vector<ReadPath> paths;
};

// One look-up places the read. After that, one base at the end of each unitig picks the next.
void append_walks(Span<Base> read, const KmerStore& store, const Unitigs& unitigs, Walks& walks) {
  const int k = unitigs.k();
  const Index length = read.size() - k + 1, begin = count_of(walks.text);
  auto [symbol, offset] = unitigs.locate(store.find(Kmer(read.begin(), k)));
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

}  // namespace

ThreadedReads thread_reads(Sequences reads, int k, bool both_strands, int threads) {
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
  for (Walks& walks : batches) {
    for (ReadPath path : walks.paths) {
      path.begin += count_of(threaded.text);
      threaded.paths.push_back(path);
    }
    threaded.text.insert(threaded.text.end(), walks.text.begin(), walks.text.end());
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

}  // namespace spantig
