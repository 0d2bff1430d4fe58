#include "refine/inheritance.hpp"

#include <cmath>

#include "base/newer_instructions.hpp"
#include "base/parallel.hpp"
#include "refine/thresholds.hpp"

namespace spantig::refine {
namespace {

Genotypes times(const Genotypes& a, const Genotypes& b) {
  return {a[0] * b[0], a[1] * b[1], a[2] * b[2]};
}

float dot(const Genotypes& a, const Genotypes& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

Genotypes normalised(const Genotypes& a) {
  const float scale = 1 / (a[0] + a[1] + a[2]);
  return {a[0] * scale, a[1] * scale, a[2] * scale};
}

int call_of(const Genotypes& belief) {
  return (belief[0] > kConfident) + 2 * (belief[1] > kConfident) + 3 * (belief[2] > kConfident);
}

// A long product, which takes a logarithm only when it must.
class LogProduct {
 public:
  void multiply(double factor) {
    product_ *= factor;
    if (product_ < 1e-200 || product_ > 1e200) sum_ = log(), product_ = 1;
  }
  double log() const { return sum_ + std::log(product_); }

 private:
  double product_ = 1, sum_ = 0;
};

// The chain is reversible, so one step serves both directions.
struct MarkerChain {
  MarkerTable markers;
  InheritanceModel model;
  Index progeny = markers.progeny();

  Genotypes likelihood(Index marker, Index child, bool swapped = false) const {
    const Index row = 256 * markers.crowding[marker] + markers.reads[marker * progeny + child];
    const float* own = &model.likelihoods[3 * row];
    return {own[swapped ? 2 : 0], own[1], own[swapped ? 0 : 2]};
  }
  float change_between(Index marker, Index other) const {
    return -std::expm1(-model.rate * std::abs(markers.places[marker] - markers.places[other]));
  }
  Genotypes carried(Genotypes belief, float change) const {
    for (int g = 0; g < 3; ++g) belief[g] += change * (model.shares[g] - belief[g]);
    return belief;
  }
};

template <class Work>
void for_each_block(MarkerTable markers, int threads, Work work) {
  map_batches(markers.block_starts.size() - 1, 1, threads, [&](Index block, Index) {
    if (markers.block_starts[block] < markers.block_starts[block + 1]) {
      with_newer_instructions(
          [&] { work(markers.block_starts[block], markers.block_starts[block + 1]); });
    }
    return 0;
  });
}

void trace_block(const MarkerChain& chain, Index begin, Index end, Inheritance& found) {
  const Index progeny = chain.progeny;
  const Genotypes& shares = chain.model.shares;
  const Genotypes over_shares{1 / shares[0], 1 / shares[1], 1 / shares[2]};
  // What the markers on the left say of each marker, and what those on the right say of this one.
  std::vector<Genotypes> left((end - begin) * progeny, shares), right(progeny, shares);
  for (Index marker = begin; marker + 1 < end; ++marker) {
    const float change = chain.change_between(marker, marker + 1);
    Genotypes* own = &left[(marker - begin) * progeny];
    for (Index child = 0; child < progeny; ++child) {
      const Genotypes seen = normalised(times(own[child], chain.likelihood(marker, child)));
      own[progeny + child] = chain.carried(seen, change);
    }
  }
  std::vector<int> next_calls(progeny);
  for (Index marker = end - 1; marker >= begin; --marker) {
    const float change = chain.change_between(marker, std::max(begin, marker - 1));
    const Genotypes* own = &left[(marker - begin) * progeny];
    LogProduct fit, linked;
    Index compared = 0, same = 0, opposite = 0;
    for (Index child = 0; child < progeny; ++child) {
      const Genotypes reads = chain.likelihood(marker, child);
      const Genotypes around = normalised(times(times(own[child], right[child]), over_shares));
      fit.multiply(dot(around, reads) / dot(shares, reads));
      found.calls[marker * progeny + child] = call_of(normalised(times(around, reads)));

      const Genotypes so_far = normalised(times(own[child], reads));
      linked.multiply(dot(times(so_far, right[child]), over_shares));
      const int before = call_of(so_far), after = next_calls[child];
      const bool known = before && after;
      compared += known, same += known && before == after, opposite += known && before + after == 4;
      const Genotypes seen = normalised(times(right[child], reads));
      next_calls[child] = call_of(seen);
      right[child] = chain.carried(seen, change);
    }
    found.fit[marker] = fit.log();
    found.apart[marker] = -linked.log();
    found.recombinants[marker] = {compared, compared - std::max(same, opposite)};
  }
}

}  // namespace

std::vector<std::uint8_t> phase_markers(MarkerTable markers, InheritanceModel model, int threads) {
  const MarkerChain chain{markers, model};
  std::vector<std::uint8_t> swapped(markers.places.size());
  for_each_block(markers, threads, [&](Index begin, Index end) {
    std::vector<Genotypes> beliefs(chain.progeny, model.shares);
    for (Index marker = begin; marker < end; ++marker) {
      LogProduct odds;
      for (Index child = 0; child < chain.progeny; ++child) {
        odds.multiply(dot(beliefs[child], chain.likelihood(marker, child, true)) /
                      dot(beliefs[child], chain.likelihood(marker, child)));
      }
      swapped[marker] = odds.log() > std::log(kOddsOfKeepingPhase);
      const float change = chain.change_between(marker, std::min(marker + 1, end - 1));
      for (Index child = 0; child < chain.progeny; ++child) {
        const Genotypes reads = chain.likelihood(marker, child, swapped[marker]);
        beliefs[child] = chain.carried(normalised(times(beliefs[child], reads)), change);
      }
    }
  });
  return swapped;
}

Inheritance trace_inheritance(MarkerTable markers, InheritanceModel model, int threads) {
  Inheritance found;
  found.calls.resize(markers.reads.size());
  found.fit.resize(markers.places.size());
  found.apart.resize(markers.places.size());
  found.recombinants.resize(markers.places.size());
  for_each_block(markers, threads,
                 [&](Index begin, Index end) { trace_block({markers, model}, begin, end, found); });
  return found;
}

}  // namespace spantig::refine
