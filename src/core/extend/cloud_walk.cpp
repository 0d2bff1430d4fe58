#include "extend/cloud_walk.hpp"

namespace spantig {
namespace {

// A read that is surely from here still disagrees now and then, through an error that was kept.
constexpr double kTrust = 0.98, kTrustInShortOverlap = 0.8;
// The inserts' density is itself an estimate, and hundreds of pairs share its error.
constexpr double kInsertWeight = 0.5;

}  // namespace

CloudWalk::CloudWalk(const GrowingEnd& end, const ReadCloud& cloud)
    : end_(&end),
      cloud_(&cloud),
      kmer_(end.model().index.depths().k()),
      prefix_(end.model().least_overlap),
      reads_(cloud.overhanging()) {
  candidate.terms = end.terms();
  for (Index at = std::max(end.origin(), tip() - KmerDepths::kLongest); at < tip(); ++at) {
    kmer_.push_base(*end.bases_from(at));
    prefix_.push_base(*end.bases_from(at));
  }
}

std::array<int, 4> CloudWalk::count_next_bases() const {
  std::array<int, 4> counts{};
  for (const CloudRead& read : reads_) ++counts[next_code(read)];
  return counts;
}

std::vector<CloudRead> CloudWalk::reads_with(unsigned code) const {
  std::vector<CloudRead> agreeing;
  for (const CloudRead& read : reads_) {
    if (next_code(read) == code) agreeing.push_back(read);
  }
  return agreeing;
}

// Of the K-mers that tie a pair to this sequence: those of the anchor, and of the mate so far.
int CloudWalk::rarest_depth(const CloudRead& read) const {
  int least = end_->anchors()[read.anchor].depth;
  const Index first = read.start + end_->model().index.depths().k() - 1, old = end_->size();
  for (Index at = first; at < old; ++at) least = std::min(least, end_->depth_ending_at(at));
  for (Index at = std::max(first, old); at < tip(); ++at) {
    least = std::min<int>(least, depths_[at - old]);
  }
  return least;
}

// A pair counts against a walk once, by the chance that it is from here and not another copy.
double CloudWalk::term_if_contradicted(const CloudRead& read, int depth) const {
  const PairTerm& term = candidate.terms[read.anchor];
  const PairModel& model = end_->model();
  if (term.placed || model.tier_of(depth) > 2) return term.value;
  const bool overlaps_well = tip() - read.start >= model.index.depths().k();
  const double from_here = (overlaps_well ? kTrust : kTrustInShortOverlap) *
                           model.chance_unique(depth) * std::min(1.0f, 2 * read.fit);
  return std::min<double>(term.value, std::log1p(-from_here));
}

BaseVotes CloudWalk::votes() const {
  BaseVotes votes;
  for (const CloudRead& read : reads_) {
    const int depth = rarest_depth(read);
    const double copies = std::max(1.0, depth / end_->model().unit_depth);
    votes.weight[next_code(read)] += std::min(1.0f, read.fit) / (copies * copies * copies);
    votes.objection[next_code(read)] +=
        candidate.terms[read.anchor].value - term_if_contradicted(read, depth);
  }
  return votes;
}

void CloudWalk::set_term(const CloudRead& read, double value) {
  float& term = candidate.terms[read.anchor].value;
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
  set_term(read, term.placed ? std::max<double>(term.value, value) : value);
  term.placed = true;
  add_from_tier(candidate.mates.found, tier, 1);
  for (int i = tier - 1; tier > 0 && i < kTiers; ++i) candidate.supported_to[i] = read.end();
}

void CloudWalk::take(unsigned code) {
  std::size_t kept = 0;
  for (const CloudRead& read : reads_) {
    if (next_code(read) != code) {
      set_term(read, term_if_contradicted(read, rarest_depth(read)));
    } else if (read.end() == tip() + 1) {
      place(read);
    } else {
      reads_[kept++] = read;
    }
  }
  reads_.resize(kept);
  candidate.bases.push_back(base_of(code));
  kmer_.push(code);
  prefix_.push(code);
  depths_.push_back(end_->model().index.depths().depth(kmer_));
  if (prefix_.whole()) {
    cloud_->add_starting(prefix_.forward(), tip() - end_->model().least_overlap, reads_);
  }
}

}  // namespace spantig
