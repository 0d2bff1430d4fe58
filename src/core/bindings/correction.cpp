#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>

#include "align/recurrences.hpp"
#include "bindings/arrays.hpp"
#include "consensus/polishing.hpp"
#include "phasing/linking.hpp"
#include "tiles/growth.hpp"
#include "tiles/mapping.hpp"

namespace spantig {
namespace {

using Three = std::tuple<double, double, double>;

using Four = std::tuple<double, double, double, double>;

template <class Struct, class Tuple>
Struct as(const Tuple& values) {
  return std::apply([](auto... each) { return Struct{each...}; }, values);
}

template <class Method>
auto threading(Method method) {
  return [method](Tiling& tiling, Input<Base> bases, Input<Index> offsets, Three tolerance,
                  int threads) {
    return without_gil([&] {
      return (tiling.*method)(sequences_of(bases, offsets), as<Tolerance>(tolerance), threads);
    });
  };
}

void bind_tiling(nb::module_& module) {
  nb::class_<Tiling>(module, "Tiling")
      .def("__init__",
           [](Tiling* self, int tile, int k, int spacing, int overlap) {
             if (tile > 64 || k >= tile || k > 31)
               throw std::invalid_argument("a tile has k + 1 to 64 bases");
             new (self) Tiling({tile, k, spacing, overlap});
           })
      .def("add_apart",
           [](Tiling& self, Input<Base> bases, Input<Index> offsets, Input<bool> circular) {
             without_gil([&] { self.add_apart(sequences_of(bases, offsets), span_of(circular)); });
           })
      .def("grow",
           [](Tiling& self, Input<Base> bases, Input<Index> offsets, Input<Index> order,
              Three tolerance, int threads) {
             without_gil([&] {
               grow(self.graph, sequences_of(bases, offsets), span_of(order),
                    as<Tolerance>(tolerance), threads);
             });
           })
      .def("thread", threading(&Tiling::thread))
      .def("rethread", threading(&Tiling::rethread))
      .def("grow_free_ends", threading(&Tiling::grow_free_ends))
      .def("drop_unsupported", &Tiling::drop_unsupported, Unlocked())
      .def("describe",
           [](const Tiling& self) {
             auto [unitigs, links] = without_gil([&] { return self.describe(); });
             return nb::make_tuple(to_table(std::move(unitigs)), to_table(std::move(links)));
           })
      .def("remove",
           [](Tiling& self, Input<Index> unitigs, Input<Index> links) {
             self.remove(span_of(unitigs), rows_of<LinkRow>(links));
           })
      .def("tile_depths", [](const Tiling& self) { return to_array(self.tile_depths()); })
      .def("describe_walks", [](const Tiling& self) { return to_table(self.describe_walks()); });
}

void bind_draft(nb::module_& module) {
  nb::class_<Draft>(module, "Draft")
      .def("__init__",
           [](Draft* self, const Tiling& tiling, Input<Base> bases, Input<Index> offsets) {
             without_gil([&] { new (self) Draft(tiling, sequences_of(bases, offsets)); });
           })
      .def(
          "polish",
          [](Draft& self, Input<Base> bases, Input<Index> offsets, std::optional<Four> rates,
             Input<Index> kept, int threads) {
            const auto model = rates ? std::optional(as<ErrorModel>(*rates)) : std::nullopt;
            const Span<KeptEnds> ends = rows_of<KeptEnds>(kept);
            return to_table(std::vector{without_gil(
                [&] { return polish(self, sequences_of(bases, offsets), model, ends, threads); })});
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
      .def("reroute",
           [](Draft& self, Index route, Input<Index> path) { self.reroute(route, span_of(path)); })
      .def("describe_stretches",
           [](const Draft& self) { return to_table(self.describe_stretches()); })
      .def("overwrite", [](Draft& self, Index unitig, Index start,
                           Input<Base> bases) { self.overwrite(unitig, start, span_of(bases)); })
      .def("shorten", &Draft::shorten)
      .def("call_sites",
           [](const Draft& self, Input<Base> bases, Input<Index> offsets, Input<bool> searched,
              Four rates, Four rule, int threads) {
             return to_table(without_gil([&] {
               return describe_calls(
                   self, find_sites(self, sequences_of(bases, offsets), span_of(searched),
                                    as<ErrorModel>(rates), as<SiteRule>(rule), threads));
             }));
           })
      .def("sequences",
           [](const Draft& self) {
             nb::list all;
             for (const DraftUnitig& unitig : self.unitigs)
               all.append(nb::bytes(unitig.bases.data(), unitig.bases.size()));
             return all;
           })
      .def("describe", [](const Draft& self) { return to_table(self.describe()); });
}

void bind_phased_reads(nb::module_& module) {
  nb::class_<PhasedReads>(module, "PhasedReads")
      .def("__init__",
           [](PhasedReads* self, const Draft& draft) {
             without_gil([&] { new (self) PhasedReads(draft, {}); });
           })
      .def("__init__",
           [](PhasedReads* self, const Draft& draft, Input<Base> bases, Input<Index> offsets,
              Input<bool> searched, Four rates, Four rule, int threads) {
             without_gil([&] {
               new (self) PhasedReads(
                   draft, find_sites(draft, sequences_of(bases, offsets), span_of(searched),
                                     as<ErrorModel>(rates), as<SiteRule>(rule), threads));
             });
           })
      .def("sites",
           [](const PhasedReads& self) {
             std::vector<std::array<Index, 2>> rows;
             for (const Passage& own : self.passages) {
               if (own.alleles.size() > 1) rows.push_back({own.unitig, own.start});
             }
             return to_table(std::move(rows));
           })
      .def(
          "correct_alleles",
          [](PhasedReads& self, Four rule, int threads) {
            correct_alleles(self, as<LinkRule>(rule), threads);
          },
          Unlocked())
      .def("cut_doubtful_paths",
           [](PhasedReads& self, Four rule, Index unitigs) {
             return to_array(without_gil(
                 [&] { return cut_doubtful_paths(self, as<LinkRule>(rule), unitigs); }));
           })
      .def("spell", [](const PhasedReads& self, Index shortest, Index fewest_tokens) {
        SpeltReads reads = without_gil([&] { return self.spell(shortest, fewest_tokens); });
        return nb::make_tuple(to_array(std::move(reads.bases)), to_array(std::move(reads.offsets)));
      });
}

}  // namespace

void bind_correction(nb::module_& module) {
  bind_tiling(module);
  bind_draft(module);
  bind_phased_reads(module);
  module.def("map_reads", [](Input<Base> contigs, Input<Index> contig_offsets, Input<bool> circular,
                             Input<Base> bases, Input<Index> offsets,
                             std::tuple<int, int, int, int> sizes, Three tolerance, int threads) {
    return to_table(without_gil([&] {
      return map_reads(sequences_of(contigs, contig_offsets), span_of(circular),
                       sequences_of(bases, offsets), as<TileSizes>(sizes), as<Tolerance>(tolerance),
                       threads);
    }));
  });
  module.def("find_recurrences", [](Input<Base> bases, int word, Index furthest) {
    return to_table(without_gil([&] { return find_recurrences(span_of(bases), word, furthest); }));
  });
  module.def("find_differences", [](Input<Base> text, Input<Base> read) {
    std::vector<std::array<Index, 4>> rows;
    for (const auto& one : find_differences(span_of(text), span_of(read))) {
      rows.push_back({one.start, one.end, one.read_start, one.read_end});
    }
    return to_table(std::move(rows));
  });
}

}  // namespace spantig
