#include "polish/alleles.hpp"

#include "base/parallel.hpp"

namespace spantig::polish {
namespace {

struct PaneLibrary : Library {
  std::vector<Lane> lanes;
};

// Other lengths that a homopolymer may have, though few reads or none show them.
void add_lengths(const std::vector<PaneLibrary>& libraries, Index start, int length,
                 std::vector<Replacement>& edits) {
  constexpr int kFewest = -2, kMost = 3;
  const BothStrands& text = libraries[0].pile->text();
  std::array<double, kMost - kFewest + 1> chances;
  chances.fill(1);
  double *const chance = &chances[-kFewest], best = 1;
  int reads = 0;
  for (const PaneLibrary& library : libraries) {
    for (const Lane& lane : library.lanes) {
      if (!library.pile->teaches(lane.track)) continue;
      const auto call = library.pile->homopolymer_in(lane, start, start + length);
      if (!call) continue;
      const unsigned code = code_of(text[start]) ^ 2 * lane.track.reverse;
      for (int gained = kFewest; gained <= kMost; ++gained) {
        const int slip = std::clamp(call->length - length - gained, -kMaxSlip, kMaxSlip);
        const double own = library.model->slips_of(code, length + gained, call->bin)[slip];
        chance[gained] *= (own + std::exp(-kMaxEvidence)) / best;
      }
      best = *std::max_element(chances.begin(), chances.end()), ++reads;
      auto is_open = [&](double own) { return own > best * std::exp(-3 * kNegligible); };
      if (chance[0] == best && std::count_if(chances.begin(), chances.end(), is_open) == 1) return;
    }
  }
  for (int gained = kFewest; gained <= kMost && reads; ++gained) {
    if (gained && chance[gained] > best * std::exp(-kNegligible)) {
      edits.push_back({start, start + std::max(0, -gained),
                       std::string(std::max(0, gained), text[start]), start, start + length});
    }
  }
}

// Bases that may be a motif's miscall, where too few reads of the other strand say that they are
// not.
void add_motifs(const PaneLibrary& library, Index pane, std::vector<Replacement>& edits) {
  const MiscalledMotifs& motifs = library.model->miscalled;
  if (motifs.true_bases.empty()) return;
  const BothStrands& text = library.pile->text();
  const auto [low, high] = text.bounds_of(pane);
  std::vector<std::uint16_t> contexts;
  for (const bool reverse : {false, true}) {
    motifs.contexts.along(&text[reverse ? text.mirrored(high) : low], high - low, contexts);
    for (Index i = 0; i < high - low; ++i) {
      if (contexts[i] < kPlainContexts) continue;
      const Index at = reverse ? high - 1 - i : low + i;
      int agreeing = 0;
      for (const Lane& lane : library.lanes) {
        if (lane.track.reverse == reverse || !lane.spans(at - kFlank, at + kFlank)) continue;
        // That strand may miscall it too, for a motif of its own.
        const int offset = lane.track.offset_at(lane.offsets_of(at, at + 1).first);
        bool agrees = lane.track.quality(offset) >= kConfidentShare * library.pile->mean_quality();
        lane.for_each_mismatch(at, at + 1, [&](const Mismatch&) { agrees = false; });
        if ((agreeing += agrees) == kEnoughOfOtherStrand) break;
      }
      if (agreeing == kEnoughOfOtherStrand) continue;
      const Base base = motifs.true_bases[contexts[i] - kPlainContexts];
      edits.push_back({at, at + 1, std::string(1, reverse ? complement(base) : base), at, at + 1});
    }
  }
}

int highest(const std::vector<double>& scores) {
  return std::max_element(scores.begin(), scores.end()) - scores.begin();
}

class SiteWeigher {
 public:
  SiteWeigher(const std::vector<PaneLibrary>& libraries, Index pane, Span<Replacement> edits)
      : libraries_(libraries), text_(libraries[0].pile->text()), pane_(pane), edits_(edits) {
    low_ = high_ = edits[0].low;
    for (const Replacement& edit : edits) high_ = std::max(high_, edit.high);
    start_ = text_.homopolymer_start(low_ - kFlank + 2),
    end_ = text_.homopolymer_end(high_ + kFlank - 3);
    for (Index number = 0; number < count_of(libraries); ++number) {
      const ReadPile& pile = *libraries[number].pile;
      for (const Lane& lane : libraries[number].lanes) {
        if (!lane.spans(std::min(start_, low_ - kFlank), std::max(end_, high_ + kFlank))) continue;
        const auto [from, to] = lane.offsets_of(start_, end_);
        const int first = lane.track.offset_at(from), last = lane.track.offset_at(to);
        if (first < 0 || last < first || last - first > end_ - start_ + 2 * kMaxIndel) continue;
        const bool tied = lane.track.tied || pile.is_collapsed(pane, edits[0].start);
        reads_.push_back({{lane.track, first, last}, number, lane.track.reverse, tied});
      }
    }
  }

  // Each edit is tried alone. Then the best allele takes on others, for as long as that gains.
  void search() {
    if (reads_.empty()) return;
    add({});
    std::vector<std::pair<int, int>> singles;
    for (int edit = 0; edit < edits_.size(); ++edit) singles.emplace_back(edit, add({edit}));
    for (int round = 1, last = 0; round < kMaxCombined; ++round) {
      const std::vector<double> scores = total_scores();
      const int best = highest(scores);
      if (best == last) break;
      last = best;
      for (const auto& [edit, alone] : singles) {
        std::vector<int> both = alleles_[best].edits;
        auto clashes = [&, edit = edit](int other) {
          return other == edit ||
                 (edits_[other].start < edits_[edit].end && edits_[edit].start < edits_[other].end);
        };
        if (scores[alone] < scores[0] - 2 * kNegligible ||
            std::any_of(both.begin(), both.end(), clashes))
          continue;
        both.push_back(edit);
        add(std::move(both));
      }
    }
  }

  void report(Alleles& found) const {
    if (alleles_.size() < 2) return;
    const std::vector<double> scores = total_scores();
    const int best = highest(scores);
    std::vector<int> kept{0};
    // What one library favours may overrule the other, however deep that is.
    std::vector<bool> is_favourite(alleles_.size());
    for (Index library = 0; library < count_of(libraries_); ++library)
      is_favourite[highest(total_scores(library))] = true;
    for (int i = 1; i < count_of(alleles_); ++i) {
      // Reads that err together make the plain sum too sure.
      if (is_favourite[i] || scores[i] > scores[best] - 3 * kNegligible) kept.push_back(i);
    }
    if (kept.size() < 2) return;
    const Index origin = text_.contig_in(pane_).origin;
    for (const int i : kept) {
      const Allele& own = alleles_[i];
      found.bases += own.bases;
      found.rows.push_back({text_.contig_of_pane[pane_], low_ - origin, high_ - origin, i == 0,
                            count_of(own.edits), count_of(reads_), homopolymer_of(own),
                            own.motifs - alleles_[0].motifs, count_of(found.bases)});
      for (Index library = 0; library < count_of(libraries_); ++library)
        found.support.push_back(support(library, i, best, kept));
    }
  }

 private:
  struct Read {
    Snippet snippet;
    Index library;
    bool reverse, tied;
  };
  struct Allele {
    std::string bases;
    std::vector<int> edits;
    Index motifs;
    std::vector<double> fits;  // of each read
  };

  int add(std::vector<int> edits) {
    std::sort(edits.begin(), edits.end(), [&](int a, int b) {
      return std::tie(edits_[a].start, edits_[a].end, a) <
             std::tie(edits_[b].start, edits_[b].end, b);
    });
    std::string bases;
    Index done = low_;
    for (const int edit : edits) {
      bases.append(&text_[done], &text_[edits_[edit].start]).append(edits_[edit].bases);
      done = edits_[edit].end;
    }
    bases.append(&text_[done], &text_[high_]);
    for (int known = 0; known < count_of(alleles_); ++known) {
      if (alleles_[known].bases == bases) return known;
    }

    constexpr int kBeside = kMotifReach + 1;
    std::vector<Base> whole(&text_[start_ - kBeside], &text_[low_]);
    whole.insert(whole.end(), bases.begin(), bases.end());
    whole.insert(whole.end(), &text_[high_], &text_[end_ + kBeside]);
    Allele allele{std::move(bases), std::move(edits), 0, std::vector<double>(reads_.size())};
    for (const bool reverse : {false, true}) {
      if (reverse) reverse_complement(whole.data(), whole.data() + whole.size());
      for (Index library = 0; library < count_of(libraries_); ++library) {
        const CallModel& model = *libraries_[library].model;
        const Template text(whole.data() + kBeside, whole.size() - 2 * kBeside, model.contexts);
        for (const int context : text.contexts) allele.motifs += context >= kPlainContexts;
        for (Index i = 0; i < count_of(reads_); ++i) {
          if (reads_[i].reverse == reverse && reads_[i].library == library)
            allele.fits[i] = log_likelihood(text, reads_[i].snippet, model);
        }
      }
    }
    alleles_.push_back(std::move(allele));
    return alleles_.size() - 1;
  }

  // The least that a read is taken to fit any allele.
  double floor_of(Index read) const {
    double best = -1e300;
    for (const Allele& own : alleles_) best = std::max(best, own.fits[read]);
    return best - kMaxEvidence;
  }

  // What the search goes by. Tied reads together count as one, or as a few if others are lacking.
  std::vector<double> total_scores(std::optional<Index> library = {}) const {
    const Index tied =
        std::count_if(reads_.begin(), reads_.end(), [](auto& one) { return one.tied; });
    const double worth = count_of(reads_) - tied < 2 ? kTiedVotesAlone : 1;
    std::vector<double> scores(alleles_.size());
    for (Index read = 0; read < count_of(reads_); ++read) {
      if (library && reads_[read].library != *library) continue;
      const double floor = floor_of(read),
                   weight = reads_[read].tied ? std::min(1.0, worth / tied) : 1;
      for (Index i = 0; i < count_of(alleles_); ++i)
        scores[i] += weight * std::max(floor, alleles_[i].fits[read]);
    }
    return scores;
  }

  Support support(Index library, int allele, int best, const std::vector<int>& kept) const {
    Support found{};
    std::vector<ReadOdds> odds;
    for (Index i = 0; i < count_of(reads_); ++i) {
      const Read& read = reads_[i];
      if (read.library != library) continue;
      const double floor = floor_of(i), own = alleles_[allele].fits[i];
      odds.push_back({std::max(floor, own) - std::max(floor, alleles_[best].fits[i]), read.reverse,
                      read.tied});
      auto is_beaten = [&](int other) {
        return other == allele || alleles_[other].fits[i] <= own - kClearCall;
      };
      if (std::all_of(kept.begin(), kept.end(), is_beaten))
        ++(read.tied ? found.tied_reads : read.reverse ? found.reverse_reads : found.forward_reads);
    }
    if (allele != best) {
      const double share = libraries_[library].pile->share_of_one_copy(pane_, edits_[0].start);
      auto is_slip = [&](int one) { return !one || homopolymer_of(alleles_[one]); };
      const Index length =
          std::max(homopolymer_of(alleles_[allele]), homopolymer_of(alleles_[best]));
      const double correlation =
          libraries_[library].model->slip_correlations[std::min<Index>(length, kMaxHomopolymer)];
      found.evidence = weigh_reads(odds, share, is_slip(allele) && is_slip(best) ? correlation : 0);
    }
    return found;
  }

  Index homopolymer_of(const Allele& allele) const {
    if (allele.edits.empty()) return 0;
    const Index start = edits_[allele.edits[0]].start, end = text_.homopolymer_end(start);
    auto is_slip = [&](int number) {
      const Replacement& edit = edits_[number];
      return edit.start == start && edit.end <= end && (edit.end == start || edit.bases.empty()) &&
             edit.bases.find_first_not_of(text_[start]) == edit.bases.npos;
    };
    return std::all_of(allele.edits.begin(), allele.edits.end(), is_slip) ? end - start : 0;
  }

  const std::vector<PaneLibrary>& libraries_;
  const BothStrands& text_;
  Index pane_;
  Span<Replacement> edits_;
  Index low_, high_, start_, end_;  // of the site, and of the same with its flanks
  std::vector<Read> reads_;
  std::vector<Allele> alleles_;
};

std::vector<Replacement> edits_in(const std::vector<PaneLibrary>& libraries, Index pane) {
  std::vector<Replacement> edits;
  for (const PaneLibrary& library : libraries) {
    const auto& own = library.votes->contested[pane];
    edits.insert(edits.end(), own.begin(), own.end());
    add_motifs(library, pane, edits);
  }
  libraries[0].pile->text().for_each_homopolymer(
      pane, kMinCheckedHomopolymer,
      [&](Index start, int length) { add_lengths(libraries, start, length, edits); });
  auto key = [](const Replacement& one) {
    return std::tie(one.low, one.start, one.end, one.bases);
  };
  std::sort(edits.begin(), edits.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
  const auto same = [&](auto& a, auto& b) { return key(a) == key(b); };
  edits.erase(std::unique(edits.begin(), edits.end(), same), edits.end());
  return edits;
}

}  // namespace

Alleles weigh_alleles(const std::vector<Library>& whole, int threads) {
  const Index panes = whole[0].pile->text().panes();
  const auto parts = map_batches(panes, 1, threads, [&](Index pane, Index) {
    std::vector<PaneLibrary> libraries;
    for (const Library& library : whole) libraries.push_back({library, library.pile->lanes(pane)});
    const std::vector<Replacement> edits = edits_in(libraries, pane);
    Alleles found;
    for (Index first = 0, last = 1; first < count_of(edits); first = last++) {
      for (Index high = edits[first].high; last < count_of(edits); ++last) {
        const bool is_full = high - edits[first].low >= kMaxSite;
        if (edits[last].low >= high + (is_full ? 0 : kSiteGap) ||
            edits[last].low > edits[first].low + kMaxSite)
          break;
        high = std::max(high, edits[last].high);
      }
      SiteWeigher site(libraries, pane, {&edits[first], last - first});
      site.search();
      site.report(found);
    }
    return found;
  });
  Alleles all;
  for (const Alleles& part : parts) {
    for (AlleleRow row : part.rows) row.text_end += all.bases.size(), all.rows.push_back(row);
    all.support.insert(all.support.end(), part.support.begin(), part.support.end());
    all.bases += part.bases;
  }
  return all;
}

}  // namespace spantig::polish
