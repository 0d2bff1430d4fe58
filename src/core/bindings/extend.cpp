#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "extend/candidates.hpp"
#include "extend/missing_mates.hpp"

namespace spantig {

void bind_extend(nb::module_& module) {
  nb::class_<InsertModel>(module, "InsertModel")
      .def("__init__", [](InsertModel* model, bool outward, Index read_length, double rate,
                          Index shortest, Input<double> density) {
        new (model) InsertModel(outward, read_length, rate, shortest, span_of(density));
      });
  nb::class_<PairModel>(module, "PairModel")
      .def(nb::init<const PairIndex&, std::vector<InsertModel>, double, int>(),
           nb::keep_alive<1, 2>());
  nb::class_<MateCounts>(module, "MateCounts")
      .def_ro("found", &MateCounts::found)
      .def_ro("expected", &MateCounts::expected);
  nb::class_<CandidateExtension>(module, "CandidateExtension")
      .def_prop_ro(
          "bases",
          [](const CandidateExtension& c) { return nb::bytes(c.bases.data(), c.bases.size()); })
      .def_ro("cost", &CandidateExtension::cost)
      .def_ro("margin", &CandidateExtension::margin)
      .def_ro("unitigs", &CandidateExtension::unitigs)
      .def_ro("dead_end", &CandidateExtension::dead_end)
      .def_ro("mates", &CandidateExtension::mates)
      .def_ro("supported_to", &CandidateExtension::supported_to);
  // A GrowingEnd points to its model, which the caller keeps for as long.
  nb::class_<GrowingEnd>(module, "GrowingEnd")
      .def("__init__",
           [](GrowingEnd* end, const PairModel& model, nb::bytes sequence) {
             const Span<Base> bases = text_of(sequence);
             without_gil([&] { new (end) GrowingEnd(model, bases); });
           })
      .def("extensions", find_extensions, Unlocked())
      .def(
          "grown",
          [](const GrowingEnd& end, const CandidateExtension& by) {
            return end.grown(by.bases, by.terms);
          },
          Unlocked())
      .def("cost_within", cost_within)
      .def("placed_and_waiting", &GrowingEnd::placed_and_waiting)
      .def("mates_beyond", &GrowingEnd::mates_beyond);
  module.def("emptiest_stretch", [](Input<double> marks, double total) {
    return emptiest_stretch(span_of(marks), total);
  });
}

}  // namespace spantig
