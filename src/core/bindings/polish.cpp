#include "bindings/arrays.hpp"
#include "polish/alleles.hpp"
#include "polish/newton.hpp"
#include "polish/pair_mapping.hpp"

namespace spantig::bindings {
namespace {

// A library's reads with their votes.
struct VotedPile {
  VotedPile(const polish::BothStrands& text, const ReadSet& reads, Span<polish::Placed> alignments,
            Span<bool> is_wanted, bool is_short, int threads)
      : pile(text, reads, alignments, is_wanted, is_short, threads),
        votes(polish::count_votes(pile, threads)) {}

  polish::ReadPile pile;
  polish::Votes votes;
};

std::vector<double> copied(const Input<double>& array) {
  return {array.data(), array.data() + array.size()};
}

nb::tuple weigh(nb::list piles, nb::list models, int threads) {
  std::vector<polish::Library> libraries;
  std::vector<const polish::ReadPile*> plain;
  for (std::size_t i = 0; i < piles.size(); ++i) {
    const auto& own = nb::cast<const VotedPile&>(piles[i]);
    libraries.push_back({&own.pile, &own.votes, nb::cast<const polish::CallModel*>(models[i])});
    plain.push_back(&own.pile);
  }
  polish::Alleles found = without_gil([&] { return polish::weigh_alleles(libraries, threads); });
  const auto* support = reinterpret_cast<const double*>(found.support.data());
  const std::size_t count = found.support.size() * sizeof(polish::Support) / sizeof(double);
  return nb::make_tuple(to_table(std::move(found.rows)), as_bytes(found.bases),
                        to_array(std::vector(support, support + count)),
                        to_table(without_gil([&] { return polish::thin_stretches(plain); })));
}

}  // namespace

void bind_polish(nb::module_& module) {
  module.attr("POLISH_SIZES") =
      nb::make_tuple(polish::kQualityBins, polish::kMaxHomopolymer, polish::kShortHomopolymer,
                     polish::kMaxSlip, polish::kMotifReach, polish::kContextHomopolymer);
  module.attr("PANE") = polish::kPane;
  nb::class_<polish::BothStrands>(module, "BothStrands")
      .def("__init__",
           [](polish::BothStrands* self, Input<Base> bases, Input<Index> offsets,
              Input<bool> circular, Input<Index> reach) {
             new (self) polish::BothStrands(sequences_of(bases, offsets), span_of(circular),
                                            span_of(reach));
           })
      .def("count_homopolymers",
           [](const polish::BothStrands& self) {
             return to_array(polish::count_homopolymers(self));
           })
      .def("sample_surroundings",
           [](const polish::BothStrands& self, Index count) {
             return to_array(without_gil([&] { return polish::sample_surroundings(self, count); }));
           })
      .def("map_pairs",
           [](const polish::BothStrands& self, const ReadSet& reads, int margin, int threads) {
             polish::MappedPairs found =
                 without_gil([&] { return polish::map_pairs(self, reads, margin, threads); });
             return nb::make_tuple(to_table(std::move(found.alignments)),
                                   to_array(std::move(found.edits)));
           });

  nb::class_<VotedPile>(module, "ReadPile")
      .def(
          "__init__",
          [](VotedPile* self, const polish::BothStrands& text, const ReadSet& reads,
             Input<Index> alignments, Input<bool> is_wanted, bool is_short, int threads) {
            const auto rows = rows_of<polish::Placed>(alignments);
            if (is_wanted.size() && Index(is_wanted.size()) != text.panes())
              throw std::invalid_argument("each pane needs a flag");
            without_gil([&] {
              new (self) VotedPile(text, reads, rows, span_of(is_wanted), is_short, threads);
            });
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def_prop_ro("bases", [](const VotedPile& self) { return self.pile.bases(); })
      .def_prop_ro("error_rate", [](const VotedPile& self) { return self.pile.error_rate(); })
      .def("recurrent_errors",
           [](const VotedPile& self) {
             std::vector<polish::Recurrent> rows = self.votes.recurrent;
             for (auto& row : rows) row.place = polish::surroundings(self.pile.text(), row.place);
             return to_table(std::move(rows));
           })
      .def("tally_calls",
           [](const VotedPile& self, Input<std::uint8_t> motifs, Index bases, int threads) {
             const polish::Contexts contexts(span_of(motifs));
             polish::CallTallies own = without_gil([&] {
               return polish::tally_calls(self.pile, self.votes, contexts, bases, threads);
             });
             nb::list arrays;
             for (auto* counts : {&own.calls, &own.insertions, &own.slips, &own.lengths, &own.gaps})
               arrays.append(to_array(std::move(*counts)));
             return arrays;
           })
      .def("sample_homopolymers",
           [](const VotedPile& self, Input<Index> counts, int sites, int depth) {
             return to_table(without_gil([&] {
               return polish::sample_homopolymers(self.pile, span_of(counts), sites, depth);
             }));
           });

  nb::class_<polish::CallModel>(module, "CallModel")
      .def("__init__",
           [](polish::CallModel* self, Input<std::uint8_t> motifs, Input<Index> kinds,
              Input<double> calls, Input<double> insertions, Input<double> slip_factors,
              Input<double> lengths, Input<double> gaps, double insertion_extension,
              double deletion_extension, Input<double> slip_correlations) {
             new (self) polish::CallModel{polish::Contexts(span_of(motifs)),
                                          {span_of(motifs), span_of(kinds)},
                                          copied(calls),
                                          copied(insertions),
                                          copied(slip_factors),
                                          copied(lengths),
                                          copied(gaps),
                                          insertion_extension,
                                          deletion_extension,
                                          copied(slip_correlations)};
           })
      .def("log_likelihood", [](const polish::CallModel& self, nb::bytes text, nb::bytes read,
                                Input<std::uint8_t> qualities) {
        const std::string margin(polish::kMotifReach + 1, 'N');
        const std::string padded = margin + std::string(text.c_str(), text.size()) + margin;
        const polish::Template own(reinterpret_cast<const Base*>(&padded[margin.size()]),
                                   text.size(), self.contexts);
        const std::vector<Index> offsets{0, Index(read.size())};
        const PlainReads reads({text_of(read), offsets}, span_of(qualities));
        const polish::Track track(reads, {0, 0, int(read.size()), false, false, {}}, 0, 0);
        return polish::log_likelihood(own, {track, 0, track.size}, self);
      });
  module.def("newton_step", [](Input<double> features, Input<double> spreads, Input<double> curve,
                               Input<double> slope) {
    return to_array(polish::newton_step(span_of(features), span_of(spreads), features.shape(1),
                                        copied(curve), copied(slope)));
  });
  module.def("weigh_alleles", weigh);
  module.def("align_read", [](nb::bytes text, nb::bytes read) {
    const polish::Aligned own = polish::align_read(text_of(text), text_of(read));
    std::vector<std::array<Index, 4>> rows;
    for (const polish::Mismatch& one : own.mismatches)
      rows.push_back({one.text, one.read, one.lost, one.gained});
    return nb::make_tuple(own.text_start, own.read_start, own.text_size, own.read_size,
                          to_table(std::move(rows)));
  });
}

}  // namespace spantig::bindings
