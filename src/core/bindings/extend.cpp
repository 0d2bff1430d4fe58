#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "extend/candidates.hpp"
#include "extend/missing_mates.hpp"

namespace spantig::bindings {

void bind_extend(nb::module_& module) {
  nb::class_<extend::InsertModel>(module, "InsertModel")
      .def("__init__", [](extend::InsertModel* model, bool outward, Index read_length, double rate,
                          Index shortest, Input<double> density) {
        new (model) extend::InsertModel(outward, read_length, rate, shortest, span_of(density));
      });
  nb::class_<extend::PairModel>(module, "PairModel")
      .def(nb::init<const pairs::PairIndex&, std::vector<extend::InsertModel>, double, int>(),
           nb::keep_alive<1, 2>());
  nb::class_<extend::MateCounts>(module, "MateCounts")
      .def_ro("found", &extend::MateCounts::found)
      .def_ro("expected", &extend::MateCounts::expected);
  nb::class_<extend::Fork>(module, "Fork")
      .def_ro("offset", &extend::Fork::offset)
      .def_ro("rival", &extend::Fork::rival)
      .def_ro("lead", &extend::Fork::lead);
  nb::class_<extend::CandidateExtension>(module, "CandidateExtension")
      .def_prop_ro("bases",
                   [](const extend::CandidateExtension& c) {
                     return nb::bytes(c.bases.data(), c.bases.size());
                   })
      .def_ro("cost", &extend::CandidateExtension::cost)
      .def_ro("margin", &extend::CandidateExtension::margin)
      .def_ro("unitigs", &extend::CandidateExtension::unitigs)
      .def_ro("dead_end", &extend::CandidateExtension::dead_end)
      // A copy, or each node of the search would keep its candidate, with a term for every anchor.
      .def_prop_ro("mates", [](const extend::CandidateExtension& c) { return c.mates; })
      .def_prop_ro("close_forks", [](const extend::CandidateExtension& c) { return c.close_forks; })
      .def_ro("supported_to", &extend::CandidateExtension::supported_to);
  // A GrowingEnd points to its model, which the caller keeps for as long.
  nb::class_<extend::GrowingEnd>(module, "GrowingEnd")
      .def("__init__",
           [](extend::GrowingEnd* end, const extend::PairModel& model, nb::bytes sequence) {
             const Span<Base> bases = text_of(sequence);
             without_gil([&] { new (end) extend::GrowingEnd(model, bases); });
           })
      .def("extensions", extend::find_extensions, Unlocked())
      .def(
          "grown",
          [](const extend::GrowingEnd& end, const extend::CandidateExtension& by) {
            return end.grown(by.bases, by.terms);
          },
          Unlocked())
      .def("cost_within", extend::cost_within)
      .def("placed_and_waiting", &extend::GrowingEnd::placed_and_waiting)
      .def("mates_beyond", &extend::GrowingEnd::mates_beyond);
  module.def("emptiest_stretch", [](Input<double> marks, double total) {
    return extend::emptiest_stretch(span_of(marks), total);
  });
}

}  // namespace spantig::bindings
