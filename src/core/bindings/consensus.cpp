#include <nanobind/stl/optional.h>

#include "bindings/arrays.hpp"
#include "bindings/tuples.hpp"
#include "consensus/polishing.hpp"
#include "phasing/sites.hpp"

namespace spantig::bindings {

void bind_consensus(nb::module_& module) {
  nb::class_<consensus::Draft>(module, "Draft")
      .def("__init__",
           [](consensus::Draft* self, const tiles::Tiling& tiling, const ReadSet& reads) {
             without_gil([&] { new (self) consensus::Draft(tiling, reads); });
           })
      .def(
          "polish",
          [](consensus::Draft& self, const ReadSet& reads, std::optional<Four> rates,
             Input<Index> kept, int max_depth, int threads) {
            const auto model =
                rates ? std::optional(as<consensus::ErrorModel>(*rates)) : std::nullopt;
            const Span<consensus::KeptEnds> ends = rows_of<consensus::KeptEnds>(kept);
            return to_table(std::vector{without_gil(
                [&] { return consensus::polish(self, reads, model, ends, max_depth, threads); })});
          },
          nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg())
      .def("reroute", [](consensus::Draft& self, Index route,
                         Input<Index> path) { self.reroute(route, span_of(path)); })
      .def("describe_stretches",
           [](const consensus::Draft& self) { return to_table(self.describe_stretches()); })
      .def("overwrite", [](consensus::Draft& self, Index unitig, Index start,
                           Input<Base> bases) { self.overwrite(unitig, start, span_of(bases)); })
      .def("silence",
           [](consensus::Draft& self, Input<bool> reads) {
             if (!self.routes.empty() && self.routes.back().read >= Index(reads.size()))
               throw std::invalid_argument("each read needs a flag");
             self.silence(span_of(reads));
           })
      .def("shorten", &consensus::Draft::shorten)
      .def("call_sites",
           [](const consensus::Draft& self, const ReadSet& reads, Input<bool> searched, Four rates,
              Four rule, int threads) {
             const std::vector<phasing::Site> sites = without_gil([&] {
               return phasing::find_sites(self, reads, span_of(searched),
                                          as<consensus::ErrorModel>(rates),
                                          as<phasing::SiteRule>(rule), threads);
             });
             nb::list alleles;
             for (const phasing::Site& site : sites)
               alleles.append(
                   nb::make_tuple(site.unitig, site.start, site.end, as_bytes(site.alleles[1])));
             return nb::make_tuple(to_table(phasing::describe_calls(self, sites)), alleles);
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
