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
  const int k = depths_.k();
  kmers_.clear();
  RollingKmer kmer(k);
  for (const BaseCall call : read) {
    kmer.push_call(call);
    kmers_.push_back(kmer);
    if (kmer.whole()) depths_.prefetch(kmer);
  }
  called_depths_.resize(read.size());
  int end = 0, deepest = 0;
  for (int i = 0; i < read.size(); ++i) {
    called_depths_[i] = depths_.depth(kmers_[i]);
    if (called_depths_[i] > deepest) deepest = called_depths_[i], end = i + 1;
  }
  corrected_.clear();
  corrected_depths_.clear();
  if (end == 0) return corrected_;

  const BaseCall* start = read.begin() + end - k;
  corrected_.assign(start, read.begin() + end);
  corrected_depths_.push_back(deepest);
  rest_.assign(read.begin(), start);
  rest_depths_.assign(called_depths_.rend() - (end - 1), called_depths_.rend() - (k - 1));
  turn(corrected_);
  turn(rest_);
  continue_with_rest(kmers_[end - 1].turned(), deepest);
  turn(corrected_);
  std::reverse(corrected_depths_.begin(), corrected_depths_.end());
  rest_.assign(read.begin() + end, read.end());
  rest_depths_.assign(called_depths_.begin() + end, called_depths_.end());
  continue_with_rest(kmers_[end - 1], deepest);
  // Two reads may share an error, but they seldom agree to their ends unless they are right.
  const bool lost = deepest < solid_ && count_of(corrected_) < read.size();
  corrected_.resize(lost ? 0 : std::min(count_of(corrected_), read.size()));
  corrected_depths_.resize(lost ? 0 : corrected_.size() - k + 1);
  return corrected_;
}

void ReadCorrector::continue_with_rest(RollingKmer kmer, int depth) {
  const int k = depths_.k();
  int load = 0, as_called = k;  // the bases since the last edit or N
  std::size_t trusted = corrected_.size();
  for (Index at = 0; at < count_of(rest_);) {
    const BaseCall call = rest_[at];
    Edit edit{call_code(call), 1};
    as_called = call_quality(call) ? as_called + 1 : 0;
    const int own = as_called >= k ? rest_depths_[at] : depths_.depth(kmer.then(edit.code));
    const bool plain = own >= solid_ && own > depth * error_chance_[call_quality(call)];
    if (!plain && !choose(kmer, {&rest_[at], count_of(rest_) - at}, edit)) break;
    const bool edited = edit.code != call_code(call) || edit.consumed != 1;
    load = edited ? load + kEditLoad : std::max(0, load - 1);
    if (load > kMaxLoad) {
      corrected_.resize(trusted);
      corrected_depths_.resize(trusted - k + 1);
      return;
    }
    kmer.push(edit.code);
    depth = edited ? depths_.depth(kmer) : own;
    corrected_.push_back(edit.code);
    corrected_depths_.push_back(depth);
    if (load == 0) trusted = corrected_.size();
    at += edit.consumed;
    if (edited) {
      as_called = 0;
      prefetch_ahead(kmer, at);
    }
  }
}

// The K-mers that hold an edit are not the read's own, and so are not yet in the cache.
void ReadCorrector::prefetch_ahead(RollingKmer kmer, Index from) const {
  for (Index at = from; at < std::min(count_of(rest_), from + depths_.k() - 1); ++at) {
    kmer.push(call_code(rest_[at]));
    depths_.prefetch(kmer);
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
  for (unsigned code = 0; code < 4; ++code) depths_.prefetch(kmer.then(code));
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
