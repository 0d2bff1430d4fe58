#pragma once

#include "base/spliced_reads.hpp"
#include "phasing/sites.hpp"

namespace spantig::phasing {

// A site, or the bases of a unitig from one site to the next.
struct Passage {
  int unitig, start;
  std::vector<std::string> alleles;
};

// A read's traversal of a passage. An even `name` is twice the passage's number; the next is its
// mirror image.
struct Token {
  int name;
  int allele = 0;
  Likelihoods likelihoods{};

  // What the read itself says for its allele, against the best other one.
  float evidence() const;
  // The allele that the read itself shows, or -1.
  int shown() const;
};

struct PhasedRead {
  std::vector<Token> tokens;
  int unused_front = 0, unused_back = 0;
};

// Each read is spliced together from alleles, which are the records of `bases`.
struct SpeltReads {
  std::vector<Base> bases;
  std::vector<Index> offsets;
  std::vector<Splice> splices;
};

// The reads of a draft as strings of passages, each with one allele at each site.
struct PhasedReads {
  std::vector<Passage> passages;
  std::vector<PhasedRead> reads;

  PhasedReads(const consensus::Draft& draft, const std::vector<Site>& sites);

  bool is_site(const Token& token) const { return passages[token.name / 2].alleles.size() > 1; }
  // Those that have at least so many bases and tokens.
  SpeltReads spell(Index shortest, Index fewest_tokens) const;
};

// A read from one of its tokens onwards, read in either direction.
struct Cursor {
  int read, index;
  bool reverse;

  const Token* at(const PhasedReads& all, int ahead) const {
    const auto& tokens = all.reads[read].tokens;
    const Index i = reverse ? index - ahead : index + ahead;
    return i >= 0 && i < count_of(tokens) ? &tokens[i] : nullptr;
  }
  // A number for the token's name, as this cursor sees it, and its allele; or -1.
  int letter(const PhasedReads& all, int ahead) const {
    const Token* token = at(all, ahead);
    return token ? (token->name ^ reverse) * kMaxAlleles + token->allele : -1;
  }
};

// For each passage, a cursor on each of its tokens, turned to read it forwards.
std::vector<std::vector<Cursor>> cursors_on_passages(const PhasedReads& all);

// The log of how much likelier `seen` reads among `seen + others` are if a copy of the repeat has
// what they show, than if each made the same mistake, which may be up to `worst` times as likely as
// usual.
double odds_of_a_copy(double seen, double others, double mistake, double depth, double worst);

}  // namespace spantig::phasing
