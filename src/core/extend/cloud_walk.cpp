#include "extend/cloud_walk.hpp"

#include "extend/thresholds.hpp"

namespace spantig::extend {

CloudWalk::CloudWalk(const GrowingEnd& end, const ReadCloud& cloud)
    : end_(&end),
      cloud_(&cloud),
      kmer_(end.model().index.depths().k()),
      prefix_(end.model().min_overlap),
      reads_(cloud.overhanging()),
      paid_(end.model().libraries.size()) {
  candidate.missing = paid_;
  candidate.terms = end.terms();
  for (Index at = std::max(end.origin(), tip() - pairs::RollingKmer::kLongest); at < tip(); ++at) {
    kmer_.push_base(*end.bases_from(at));
    prefix_.push_base(*end.bases_from(at));
  }
  look_ahead();
}

void CloudWalk::look_ahead() {
  const Index at = tip();
  // Two counts to a word, as stores to one array slot would wait on each other.
  std::uint64_t low = 0, high = 0;
  for (CloudRead& read : reads_) {
    const unsigned code = read.next = read.read.code(at - read.start);
    const std::uint64_t one = std::uint64_t(1) << 32 * (code & 1);
    low += code < 2 ? one : 0;
    high += code < 2 ? 0 : one;
  }
  counts_ = {int(low), int(low >> 32), int(high), int(high >> 32)};
}

std::vector<CloudRead> CloudWalk::reads_with(unsigned code) const {
  std::vector<CloudRead> agreeing;
  for (const CloudRead& read : reads_) {
    if (read.next == code) agreeing.push_back(read);
  }
  return agreeing;
}

// A pair counts against a walk once, by the chance that it is from here and not another copy.
double CloudWalk::term_if_contradicted(const CloudRead& read) const {
  const PairTerm& term = candidate.terms[read.anchor];
  const PairModel& model = end_->model();
  if (term.placed() || model.tier_of(read.depth) > 2) return term.value;
  const bool overlaps_well = tip() - read.start >= model.index.depths().k();
  const double from_here = (overlaps_well ? kTrust : kTrustInShortOverlap) *
                           model.chance_unique(read.depth) * std::min(1.0f, 2 * read.fit);
  return std::min<double>(term.value, std::log1p(-from_here));
}

// Reads from here overlap the tip by any length. If all those with some base overlap it only a
// little, they share a word with it and lie further on, as in a tandem repeat.
std::array<unsigned, 4> CloudWalk::excused() const {
  const PairModel& model = end_->model();
  std::array<double, 4> count{}, longest{};
  for (const CloudRead& read : reads_) {
    if (model.tier_of(read.depth) > 1) continue;
    ++count[read.next];
    const double spare = tip() - read.start - model.min_overlap + 1;
    longest[read.next] = std::max(longest[read.next], spare);
  }
  std::array<unsigned, 4> bits{};
  for (unsigned taken = 0; taken < 4; ++taken) {
    for (unsigned other = 0; other < 4; ++other) {
      if (!count[other] || longest[taken] <= longest[other]) continue;
      const double shortness = count[other] * std::log(longest[taken] / longest[other]);
      bits[taken] |= (shortness > kShortnessToExcuse) << other;
    }
  }
  return bits;
}

BaseVotes CloudWalk::votes() const {
  BaseVotes votes;
  std::array<double, 4> at_stake{};
  for (const CloudRead& read : reads_) {
    const double copies = std::max(1.0, read.depth / end_->model().unit_depth);
    votes.weight[read.next] += std::min(1.0f, read.fit) / (copies * copies * copies);
    at_stake[read.next] += candidate.terms[read.anchor].value - term_if_contradicted(read);
  }
  const auto spared = excused();
  for (unsigned taken = 0; taken < 4; ++taken) {
    for (unsigned other = 0; other < 4; ++other) {
      if (other != taken && !(spared[taken] >> other & 1))
        votes.objection[taken] += at_stake[other];
    }
  }
  return votes;
}

void CloudWalk::set_term(Index anchor, double value) {
  float& term = candidate.terms[anchor].value;
  candidate.cost += term - float(value);
  term = value;
}

// Whatever the pair cost when its read was contradicted is given back: it belonged further on.
void CloudWalk::place(const CloudRead& read) {
  const PairAnchor& anchor = end_->anchors()[read.anchor];
  PairTerm& term = candidate.terms[read.anchor];
  const int tier = end_->tier(anchor.library, anchor.start);
  double value = 0;
  if (end_->model().tier_of(anchor.depth) <= 2) {
    const double ours = kTrust * end_->model().chance_unique(anchor.depth);
    value = kInsertWeight * std::log(ours * read.fit + 1 - ours);
  }
  if (term.fit >= read.fit) return;
  set_term(read.anchor, value);
  term.fit = read.fit;
  add_from_tier(candidate.mates.found, tier, 1);
  for (int i = tier - 1; tier > 0 && i < kTiers; ++i) candidate.supported_to[i] = read.end();
}

double CloudWalk::still_paid(std::size_t library) const {
  const double length = end_->model().libraries[library].read_length;
  return paid_[library] * std::max(0.0, 1 - (tip() - paid_at_) / length);
}

double CloudWalk::new_penalty(const std::vector<double>& penalties) const {
  double sum = 0;
  for (std::size_t i = 0; i < penalties.size(); ++i) {
    sum += std::max(0.0, penalties[i] - still_paid(i));
  }
  return sum;
}

void CloudWalk::pay(const std::vector<double>& penalties, double prior) {
  candidate.cost += new_penalty(penalties) + prior;
  candidate.prior += prior;
  for (std::size_t i = 0; i < penalties.size(); ++i) {
    candidate.missing[i] += std::max(0.0, penalties[i] - still_paid(i));
    paid_[i] = std::max(penalties[i], still_paid(i));
  }
  paid_at_ = tip();
}

void CloudWalk::charge_overdue(Index reached) {
  const PairModel& model = end_->model();
  for (Index i = 0; i < count_of(candidate.terms); ++i) {
    const PairAnchor& anchor = end_->anchors()[i];
    if (reached - anchor.start < model.libraries[anchor.library].overdue) continue;
    if (candidate.terms[i].placed() || model.tier_of(anchor.depth) > 2) continue;
    const double value = std::log1p(-kTrustInMate * model.chance_unique(anchor.depth));
    set_term(i, std::min<double>(candidate.terms[i].value, value));
  }
}

void CloudWalk::take(unsigned code) {
  const pairs::KmerDepths& depths = end_->model().index.depths();
  kmer_.push(code);
  const int depth = depths.depth(kmer_);
  const unsigned spared = counts_[code] + 1 < count_of(reads_) ? excused()[code] : 0;
  const Index new_tip = tip() + 1, kmer_start = new_tip - depths.k();
  for (std::size_t i = 0; i < reads_.size();) {
    CloudRead& read = reads_[i];
    if (read.next == code && read.end() > new_tip) {
      read.depth = std::min(read.depth, read.start <= kmer_start ? depth : read.depth);
      ++i;
      continue;
    }
    if (read.next == code) {
      place(read);
    } else if (!(spared >> read.next & 1)) {
      set_term(read.anchor, term_if_contradicted(read));
    }
    read = reads_.back();
    reads_.pop_back();
  }
  candidate.bases.push_back(base_of(code));
  prefix_.push(code);
  if (prefix_.whole()) {
    cloud_->add_starting(prefix_.forward(), tip() - end_->model().min_overlap, reads_);
  }
  look_ahead();
}

}  // namespace spantig::extend
