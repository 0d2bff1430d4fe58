#include "simulate/base_calls.hpp"

#include <array>
#include <cmath>

#include "base/parallel.hpp"
#include "simulate/random.hpp"

namespace spantig::simulate {
namespace {

// The chance of an error at each quality, out of 2^32.
using ErrorChances = std::array<std::uint64_t, 256>;

Index append_calls(Span<Base> bases, QualityProfile profile, const ErrorChances& chance,
                   Random random, std::string& fastq) {
  const Index size = bases.size(), start = count_of(fastq);
  const double step = double(profile.qualities.size() / profile.kChoices) / size;
  fastq.append(2 * size + 4, '\n');
  char *called = &fastq[start], *qualities = called + size + 3;
  called[size + 1] = '+';
  Index substitutions = 0;
  for (Index i = 0; i < size; ++i) {
    const std::uint64_t draw = random.next();
    const int quality = profile.qualities[Index(i * step) * profile.kChoices + (draw & 255)];
    const bool wrong = draw >> 32 < chance[quality] && bases[i] != 'N';
    called[i] = wrong ? base_of((code_of(bases[i]) + 1 + random.below(3)) % 4) : bases[i];
    qualities[i] = '!' + quality;
    substitutions += wrong;
  }
  return substitutions;
}

}  // namespace

CalledMates call_mates(Sequences mates, QualityProfile profile, Index first_number,
                       std::uint64_t seed, bool interleaved, int threads) {
  ErrorChances chance{};
  constexpr int kFlawless = 93;  // the best that FASTQ can spell
  for (int q = 0; q < kFlawless; ++q) chance[q] = std::llround(0x1p32 * std::pow(10, -0.1 * q));
  const CalledMates none{std::vector<std::string>(interleaved ? 1 : 2)};
  const auto batches = map_batches(mates.size(), 4096, threads, [&](Index begin, Index end) {
    CalledMates batch = none;
    for (Index i = begin; i < end; ++i) {
      std::string& fastq = batch.fastq[i % batch.fastq.size()];
      fastq += "@pair_" + std::to_string(first_number + i / 2) + (i % 2 ? "/2\n" : "/1\n");
      batch.substitutions += append_calls(mates[i], profile, chance, Random(mix(seed + i)), fastq);
    }
    return batch;
  });
  CalledMates all = none;
  for (const CalledMates& batch : batches) {
    for (Index file = 0; file < count_of(all.fastq); ++file) all.fastq[file] += batch.fastq[file];
    all.substitutions += batch.substitutions;
  }
  return all;
}

}  // namespace spantig::simulate
