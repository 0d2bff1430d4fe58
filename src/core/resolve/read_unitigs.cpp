#include "resolve/read_unitigs.hpp"

#include "graph/read_paths.hpp"

namespace spantig::resolve {

ReadUnitigs read_unitigs(const pairs::PackedReads& reads, int k, int threads) {
  std::vector<Base> bases;
  std::vector<Index> offsets{0};
  for (Index read = 0; read < reads.size(); ++read) {
    const pairs::StrandedRead own = reads[read];
    if (own.size < k) continue;
    for (Index i = 0; i < own.size; ++i) bases.push_back(base_of(own.code(i)));
    offsets.push_back(count_of(bases));
  }
  const graph::ThreadedReads threaded =
      graph::thread_reads(PlainReads({bases, offsets}), k, true, threads);

  ReadUnitigs graph{{}, {0}, graph::unitig_depths(threaded), {}};
  for (graph::Symbol symbol = 0; symbol < threaded.unitigs.symbols(); ++symbol) {
    for (const graph::Symbol next : threaded.unitigs.successors(symbol)) {
      if (next != graph::kNoSymbol) graph.links.push_back({symbol, next, k - 1});
    }
    if (symbol % 2) continue;
    bases.clear();
    threaded.unitigs.spell(symbol, bases);
    graph.bases.insert(graph.bases.end(), bases.begin(), bases.end());
    graph.offsets.push_back(count_of(graph.bases));
  }
  return graph;
}

}  // namespace spantig::resolve
