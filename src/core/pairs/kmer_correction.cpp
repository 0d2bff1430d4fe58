#include "pairs/kmer_correction.hpp"

#include <cmath>

#include "pairs/thresholds.hpp"

namespace spantig::pairs {
namespace {

void turn(std::vector<BaseCall>& calls) {
  std::reverse(calls.begin(), calls.end());
  for (BaseCall& call : calls) call ^= 2;
}

}  // namespace

ReadCorrector::ReadCorrector(const KmerDepths& depths, int solid) : depths_(depths), solid_(solid) {
  for (int quality = 0; quality <= PairStore::kBestQuality; ++quality) {
    error_chance_[quality] =
        std::clamp(std::pow(10, -0.1 * quality), kMinErrorChance, kMaxErrorChance);
  }
}

const std::vector<BaseCall>& ReadCorrector::correct(Span<BaseCall> read) {
  kmers_.clear();
  RollingKmer kmer(depths_.k());
  for (const BaseCall call : read) {
    kmer.push_call(call);
    kmers_.push_back(kmer);
    if (kmer.whole()) depths_.prefetch(kmer.canonical());
  }
  int end = 0, deepest = 0;
  for (int i = 0; i < read.size(); ++i) {
    if (const int depth = depths_.depth(kmers_[i]); depth > deepest) deepest = depth, end = i + 1;
  }
  corrected_.clear();
  if (end == 0) return corrected_;

  const BaseCall* start = read.begin() + end - depths_.k();
  corrected_.assign(start, read.begin() + end);
  rest_.assign(read.begin(), start);
  turn(corrected_);
  turn(rest_);
  continue_with(kmers_[end - 1].turned(), rest_);
  turn(corrected_);
  rest_.assign(read.begin() + end, read.end());
  continue_with(kmers_[end - 1], rest_);
  // Two reads may share an error, but they seldom agree to their ends unless they are right.
  if (deepest < solid_ && count_of(corrected_) < read.size()) corrected_.clear();
  return corrected_;
}

void ReadCorrector::continue_with(RollingKmer kmer, const std::vector<BaseCall>& rest) {
  int depth = depths_.depth(kmer), load = 0;
  std::size_t trusted = corrected_.size();
  for (Index at = 0; at < count_of(rest);) {
    const BaseCall call = rest[at];
    Edit edit{call_code(call), 1};
    const int own = depths_.depth(kmer.then(edit.code));
    const bool plain = own >= solid_ && own > depth * error_chance_[call_quality(call)];
    if (!plain && !choose(kmer, {&rest[at], count_of(rest) - at}, edit)) break;
    const bool edited = edit.code != call_code(call) || edit.consumed != 1;
    load = edited ? load + kEditLoad : std::max(0, load - 1);
    if (load > kMaxLoad) return corrected_.resize(trusted);
    kmer.push(edit.code);
    depth = edited ? depths_.depth(kmer) : own;
    corrected_.push_back(edit.code | std::max(1, call_quality(call)) << 2);
    if (load == 0) trusted = corrected_.size();
    at += edit.consumed;
  }
}

bool ReadCorrector::choose(const RollingKmer& kmer, Span<BaseCall> rest, Edit& best) const {
  const double error = error_chance_[call_quality(rest[0])];
  double max_weight = 0;
  auto consider = [&](Edit edit, double chance) {
    const Span<BaseCall> after(rest.begin() + edit.consumed, rest.size() - edit.consumed);
    const double weight = chance * weigh(kmer.then(edit.code), after);
    if (weight > max_weight) max_weight = weight, best = edit;
  };
  for (unsigned code = 0; code < 4; ++code) depths_.prefetch(kmer.then(code).canonical());
  for (unsigned code = 0; code < 4; ++code) {
    consider({code, 1}, code == call_code(rest[0]) ? 1 - error : error / 3);
    consider({code, 0}, kIndelChance / 4);
  }
  if (rest.size() > 1) consider({call_code(rest[1]), 2}, kIndelChance);
  return max_weight > 0;
}

// The K-mer's depth, less if it is weak or if the bases after it would need another edit.
double ReadCorrector::weigh(RollingKmer kmer, Span<BaseCall> after) const {
  auto credit = [&](int depth) {
    const double share = std::min(1.0, double(depth) / solid_);
    return depth * share * share * share;
  };
  double weight = credit(depths_.depth(kmer));
  for (Index i = 0; weight > 0 && i < std::min(kLookAhead, after.size()); ++i) {
    kmer.push(call_code(after[i]));
    const double next = credit(depths_.depth(kmer));
    const double if_wrong = weight * error_chance_[call_quality(after[i])] / 3;
    if (next < if_wrong) return if_wrong;
    weight = std::min(weight, next);
  }
  return weight;
}

}  // namespace spantig::pairs
