#include "simulate/long_reads.hpp"

#include "base/parallel.hpp"
#include "simulate/quality_scale.hpp"
#include "simulate/random.hpp"
#include "simulate/thresholds.hpp"

namespace spantig::simulate {
namespace {

constexpr Index kStatedHomopolymer = 8;  // the length for which homopolymer_rate is given

void spell(Sequences sources, const ReadPiece& piece, Random& random, std::vector<Base>& bases) {
  if (piece.record < 0) {
    bases.resize(piece.length);
    for (Index i = 0; i < piece.length; ++i) {
      bases[i] = i < piece.start ? base_of(random.below(4)) : bases[i - piece.start];
    }
    return;
  }
  const Span<Base> record = sources[piece.record];
  const Index before_origin = std::min(piece.length, record.size() - piece.start);
  bases.assign(record.begin() + piece.start, record.begin() + piece.start + before_origin);
  bases.insert(bases.end(), record.begin(), record.begin() + (piece.length - before_origin));
  if (piece.reverse) reverse_complement(bases.data(), bases.data() + bases.size());
}

// Nearly normal, with mean 0 and variance 1: the sum of the low four bytes.
double normal_of(std::uint64_t bits) {
  const int sum = (bits & 255) + (bits >> 8 & 255) + (bits >> 16 & 255) + (bits >> 24 & 255);
  return (sum - 510) * (1 / 147.8);
}

// The failures before a success.
Index geometric(Random& random, double chance) {
  if (chance >= 1) return 0;
  constexpr double kNever = 1e18;
  if (chance <= 0) return kNever;
  return std::min(kNever, std::log1p(-random.uniform()) / std::log1p(-chance));
}

// The length of the homopolymer that each base is in, capped. Branches here would be unpredictable.
std::vector<std::uint8_t> homopolymer_lengths(const std::vector<Base>& bases) {
  const Index size = count_of(bases);
  std::vector<std::uint8_t> lengths(size, 1);
  const Base* base = bases.data();
  std::uint8_t* out = lengths.data();
  for (Index i = 1, length = 1; i < size; ++i) {
    length = (length & -Index(base[i] == base[i - 1])) + 1;
    out[i] = std::min(length, kMaxHomopolymer);
  }
  for (Index i = size - 1, length = 0; i > 0; --i) {
    length = std::max<Index>(length, out[i]) & -Index(base[i] == base[i - 1]);
    out[i - 1] = std::max<Index>(length, out[i - 1]);
  }
  return lengths;
}

class Caller {
 public:
  Caller(const CallErrors& errors, const std::vector<Miscall>& miscalls)
      : errors_(errors),
        miscalls_(miscalls),
        spread_(std::max(errors.quality_spread, kMinSpread)),
        scale_(spread_),
        plain_rate_(errors.substitution_rate + errors.insertion_rate + errors.deletion_rate) {
    for (Index length = 2; length <= kMaxHomopolymer; ++length) {
      const double growth =
          std::pow(double(length) / kStatedHomopolymer, errors.homopolymer_growth);
      slip_rate_[length] = errors.homopolymer_rate * growth / length;
    }
  }

  void call(const std::vector<Base>& bases, double factor, Random random, CalledReads& out) const {
    const Index size = count_of(bases), first = count_of(out.bases);
    const std::vector<Base> miscalled = miscall(bases, random);
    const std::vector<std::uint8_t> homopolymers = homopolymer_lengths(bases);
    const double plain = std::min(factor * plain_rate_, kMaxErrorRate);
    std::array<double, kMaxHomopolymer + 1> slip{}, centre{};
    for (Index length = 1; length <= kMaxHomopolymer; ++length) {
      slip[length] = std::min(factor * slip_rate_[length], kMaxHomopolymerRate);
      centre[length] = scale_.centre_for(plain + slip[length]);
    }
    const double burst_centre = scale_.centre_for(std::max(kBurstErrorRate, plain));
    const double burst_rate = factor * errors_.burst_rate;
    const double novelty = std::sqrt(1 - kMemory * kMemory);
    Index burst_start = geometric(random, burst_rate), burst_end = 0, deleted_until = 0;
    double noise = normal_of(random.next());
    CallTally tally{};
    const int max_quality = errors_.max_quality;
    Index room = 0;
    Base* calls = nullptr;
    std::uint8_t* qualities = nullptr;

    for (Index i = 0; i < size; ++i) {
      const Base base = bases[i];
      const Index homopolymer = homopolymers[i];
      if (i == burst_start) {
        burst_end = i + 1 + geometric(random, 1 / kBurstLength);
        burst_start = burst_end + geometric(random, burst_rate);
      }
      if (i < deleted_until) continue;
      const std::uint64_t draw = random.next();
      noise = kMemory * noise + novelty * normal_of(draw);
      const bool in_burst = i < burst_end;
      int quality =
          QualityScale::quality((in_burst ? burst_centre : centre[homopolymer]) + spread_ * noise);
      auto emit = [&](Base called) {
        if (tally.length == room) {
          room += size + size / 16;
          out.bases.resize(first + room);
          out.qualities.resize(first + room);
          calls = &out.bases[first];
          qualities = &out.qualities[first];
        }
        calls[tally.length] = called;
        qualities[tally.length++] = std::min(quality, max_quality);
      };

      if (!miscalled.empty() && miscalled[i] != base) {
        if (random.uniform() >= kConfidentMiscalls) {
          quality = std::min<int>(quality, QualityScale::kWorst + random.below(kMiscallQualities));
        }
        emit(miscalled[i]);
        ++tally.substitutions;
      } else if ((draw >> 32) * 0x1p-32 >= scale_.chance(quality) || base == 'N') {
        emit(base);
      } else {
        const bool slips =
            !in_burst && random.uniform() * (plain + slip[homopolymer]) < slip[homopolymer];
        const Edit edit = slips ? draw_slip(random) : draw_edit(random);
        if (edit.deleted) {
          deleted_until = std::min(size, i + edit.deleted);
          tally.deletions += deleted_until - i;
          continue;
        }
        for (Index n = 0; n < edit.inserted; ++n) emit(slips ? base : base_of(random.below(4)));
        emit(edit.substituted ? substitute(base, random) : base);
        tally.insertions += edit.inserted;
        tally.substitutions += edit.substituted;
      }
    }
    out.bases.resize(first + tally.length);
    out.qualities.resize(first + tally.length);
    out.tallies.push_back(tally);
  }

 private:
  struct Edit {
    Index substituted, inserted, deleted;
  };

  Edit draw_slip(Random& random) const {
    return random.uniform() < errors_.homopolymer_deletion_share ? Edit{0, 0, 1} : Edit{0, 1, 0};
  }

  // Rates count bases, so longer indels must be rarer: some draws give no edit.
  Edit draw_edit(Random& random) const {
    const double kind = random.uniform() * plain_rate_;
    if (kind <= errors_.substitution_rate) return {1, 0, 0};
    if (random.uniform() * errors_.indel_length >= 1) return {0, 0, 0};
    const Index length = 1 + geometric(random, 1 / errors_.indel_length);
    const bool inserts = kind < errors_.substitution_rate + errors_.insertion_rate;
    return inserts ? Edit{0, length, 0} : Edit{0, 0, length};
  }

  static Base substitute(Base base, Random& random) {
    return base_of((code_of(base) + 1 + random.below(3)) % 4);
  }

  // The bases with their motifs miscalled, or nothing if there are no motifs.
  std::vector<Base> miscall(const std::vector<Base>& bases, Random& random) const {
    if (miscalls_.empty()) return {};
    std::vector<Base> miscalled = bases;
    for (const auto& [motif, called, chance] : miscalls_) {
      for (auto at = bases.begin();
           (at = std::search(at, bases.end(), motif.begin(), motif.end())) != bases.end(); ++at) {
        if (random.uniform() >= chance) continue;
        for (Index i = 0; i < count_of(motif); ++i) {
          if (called[i] != motif[i]) miscalled[at - bases.begin() + i] = called[i];
        }
      }
    }
    return miscalled;
  }

  const CallErrors& errors_;
  const std::vector<Miscall>& miscalls_;
  double spread_;
  QualityScale scale_;
  double plain_rate_;
  std::array<double, kMaxHomopolymer + 1> slip_rate_{};  // for each base, by homopolymer length
};

template <class T>
std::vector<T> gather(std::vector<CalledReads>& batches, std::vector<T> CalledReads::* field) {
  std::vector<std::vector<T>> parts;
  for (CalledReads& batch : batches) parts.push_back(std::move(batch.*field));
  return concatenate(std::move(parts));
}

}  // namespace

CalledReads call_pieces(Sequences sources, Span<ReadPiece> pieces, Span<double> factors,
                        const CallErrors& errors, const std::vector<Miscall>& miscalls,
                        std::uint64_t seed, int threads) {
  const Caller caller(errors, miscalls);
  auto batches = map_batches(pieces.size(), 64, threads, [&](Index begin, Index end) {
    CalledReads batch;
    Index room = 0;
    for (Index i = begin; i < end; ++i) room += pieces[i].length + pieces[i].length / 16;
    batch.bases.reserve(room);
    batch.qualities.reserve(room);
    std::vector<Base> bases;
    for (Index i = begin; i < end; ++i) {
      Random random(mix(seed + i));
      spell(sources, pieces[i], random, bases);
      caller.call(bases, factors[i], random, batch);
    }
    return batch;
  });
  return {gather(batches, &CalledReads::bases), gather(batches, &CalledReads::qualities),
          gather(batches, &CalledReads::tallies)};
}

}  // namespace spantig::simulate
