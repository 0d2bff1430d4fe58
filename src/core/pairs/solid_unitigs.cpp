#include "pairs/solid_unitigs.hpp"

#include "base/hash.hpp"
#include "pairs/thresholds.hpp"

namespace spantig::pairs {
namespace {

void extend_unitig(const PairIndex& index, RollingKmer kmer, std::vector<bool>& seen,
                   std::string& unitig) {
  for (Index added = 0; added < kLongestArm; ++added) {
    const auto next = solid_successors(index, kmer, index.solid());
    if (next.size() != 1) return;
    kmer.push(next[0]);
    const Index slot = index.depths().slot_of(kmer);
    if (seen[slot] || solid_successors(index, kmer.turned(), index.solid()).size() > 1) return;
    seen[slot] = true;
    unitig.push_back(base_of(next[0]));
  }
}

}  // namespace

std::vector<unsigned> solid_successors(const PairIndex& index, const RollingKmer& kmer, int solid) {
  int depths[4];
  for (unsigned code = 0; code < 4; ++code) index.depths().prefetch(kmer.then(code));
  for (unsigned code = 0; code < 4; ++code) depths[code] = index.depths().depth(kmer.then(code));
  const int min_depth = std::max(solid, *std::max_element(depths, depths + 4) / kErrorRatio);
  std::vector<unsigned> codes;
  for (unsigned code = 0; code < 4; ++code) {
    if (depths[code] >= min_depth) codes.push_back(code);
  }
  return codes;
}

std::vector<std::string> sample_solid_unitigs(const PairIndex& index, Index total) {
  const KmerDepths& depths = index.depths();
  std::vector<bool> seen(depths.slots());
  std::vector<std::string> unitigs;
  for (Index start = 0; start < kMaxStarts && total > 0; ++start) {
    const StrandedRead read = index.reads()[mix(start) % index.reads().size()];
    if (read.size < depths.k()) continue;
    std::string unitig;
    RollingKmer kmer(depths.k());
    for (int i = 0; i < depths.k(); ++i) {
      kmer.push(read.code(i));
      unitig.push_back(base_of(read.code(i)));
    }
    const Index slot = depths.slot_of(kmer);
    if (seen[slot] || depths.depth_at(slot) < index.solid()) continue;
    seen[slot] = true;
    extend_unitig(index, kmer, seen, unitig);
    Base* bases = reinterpret_cast<Base*>(unitig.data());
    reverse_complement(bases, bases + unitig.size());
    extend_unitig(index, kmer.turned(), seen, unitig);
    total -= count_of(unitig);
    unitigs.push_back(std::move(unitig));
  }
  return unitigs;
}

}  // namespace spantig::pairs
