#include "simulate/reads.hpp"

#include "base/parallel.hpp"
#include "simulate/random.hpp"

namespace spantig::simulate {
namespace {

void cut_template(Span<Base> record, const ReadOrigin& origin, std::vector<Base>& bases) {
  const Index before_origin = std::min(origin.length, record.size() - origin.start);
  bases.assign(record.begin() + origin.start, record.begin() + origin.start + before_origin);
  bases.insert(bases.end(), record.begin(), record.begin() + (origin.length - before_origin));
  if (origin.reverse) reverse_complement(bases.data(), bases.data() + bases.size());
}

ReadTally append_with_errors(Span<Base> bases, ErrorRates rates, Random random,
                             std::vector<Base>& out) {
  ReadTally tally{bases.size(), 0, 0, 0};
  if (rates.substitution + rates.insertion + rates.deletion == 0) {
    out.insert(out.end(), bases.begin(), bases.end());
    return tally;
  }
  for (const Base base : bases) {
    if (random.uniform() < rates.insertion) {
      out.push_back(base_of(random.below(4)));
      ++tally.insertions;
    }
    const double draw = random.uniform();
    if (draw < rates.deletion) {
      ++tally.deletions;
    } else if (draw < rates.deletion + rates.substitution && base != 'N') {
      out.push_back(base_of((code_of(base) + 1 + random.below(3)) % 4));
      ++tally.substitutions;
    } else {
      out.push_back(base);
    }
  }
  tally.length += tally.insertions - tally.deletions;
  return tally;
}

}  // namespace

CopiedReads copy_reads(Sequences genome, Span<ReadOrigin> origins, ErrorRates rates, int threads) {
  std::vector<ReadTally> tallies(origins.size());
  auto batches = map_batches(origins.size(), 64, threads, [&](Index begin, Index end) {
    std::vector<Base> reads, bases;
    for (Index i = begin; i < end; ++i) {
      cut_template(genome[origins[i].record], origins[i], bases);
      tallies[i] = append_with_errors(bases, rates, Random(origins[i].seed), reads);
    }
    return reads;
  });
  return {concatenate(std::move(batches)), std::move(tallies)};
}

}  // namespace spantig::simulate
