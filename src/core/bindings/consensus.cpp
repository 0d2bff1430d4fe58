#include <nanobind/stl/optional.h>

#include "bindings/arrays.hpp"
#include "bindings/tuples.hpp"
#include "consensus/polishing.hpp"
#include "phasing/sites.hpp"

namespace spantig::bindings {

void bind_consensus(nb::module_& module) {
  nb::class_<consensus::Draft>(module, "Draft")
      .def(
          "__init__",
          [](consensus::Draft* self, const tiles::Tiling& tiling, Input<Base> bases,
             Input<Index> offsets) {
            without_gil([&] { new (self) consensus::Draft(tiling, sequences_of(bases, offsets)); });
          })
      .def(
          "polish",
          [](consensus::Draft& self, Input<Base> bases, Input<Index> offsets,
             std::optional<Four> rates, Input<Index> kept, int threads) {
            const auto model =
                rates ? std::optional(as<consensus::ErrorModel>(*rates)) : std::nullopt;
            const Span<consensus::KeptEnds> ends = rows_of<consensus::KeptEnds>(kept);
            return to_table(std::vector{without_gil([&] {
              return consensus::polish(self, sequences_of(bases, offsets), model, ends, threads);
            })});
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
      .def("reroute", [](consensus::Draft& self, Index route,
                         Input<Index> path) { self.reroute(route, span_of(path)); })
      .def("describe_stretches",
           [](const consensus::Draft& self) { return to_table(self.describe_stretches()); })
      .def("overwrite", [](consensus::Draft& self, Index unitig, Index start,
                           Input<Base> bases) { self.overwrite(unitig, start, span_of(bases)); })
      .def("shorten", &consensus::Draft::shorten)
      .def("call_sites",
           [](const consensus::Draft& self, Input<Base> bases, Input<Index> offsets,
              Input<bool> searched, Four rates, Four rule, int threads) {
             return to_table(without_gil([&] {
               return phasing::describe_calls(
                   self, phasing::find_sites(self, sequences_of(bases, offsets), span_of(searched),
                                             as<consensus::ErrorModel>(rates),
                                             as<phasing::SiteRule>(rule), threads));
             }));
           })
      .def("sequences",
           [](const consensus::Draft& self) {
             nb::list all;
             for (const consensus::DraftUnitig& unitig : self.unitigs)
               all.append(nb::bytes(unitig.bases.data(), unitig.bases.size()));
             return all;
           })
      .def("describe", [](const consensus::Draft& self) { return to_table(self.describe()); });
}

}  // namespace spantig::bindings
