#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "extend/candidates.hpp"
#include "extend/missing_mates.hpp"
#include "pairs/solid_unitigs.hpp"

namespace spantig {
namespace {

Span<Base> text_of(const nb::bytes& text) {
  return {static_cast<const Base*>(text.data()), Index(text.size())};
}

std::vector<Index> read_lengths(const PairIndex& index) {
  std::vector<Index> lengths(index.reads().size());
  for (Index read = 0; read < count_of(lengths); ++read) lengths[read] = index.reads()[read].size();
  return lengths;
}

nb::bytes read_text(const PairIndex& index, Index read) {
  if (read < 0 || read >= index.reads().size()) throw nb::index_error();
  std::string text;
  for (const BaseCall call : index.reads()[read]) text.push_back(base_of(call_code(call)));
  return nb::bytes(text.data(), text.size());
}

// The K-mer that ends at each base, or -1.
std::vector<Index> kmers_along(Span<Base> text, int k) {
  std::vector<Index> kmers;
  RollingKmer kmer(k);
  for (const Base base : text) {
    kmer.push_base(base);
    kmers.push_back(kmer.whole() ? Index(kmer.canonical()) : -1);
  }
  return kmers;
}

void bind_index(nb::module_& module) {
  nb::class_<PairStore>(module, "PairStore")
      .def(nb::init<>())
      .def("size", &PairStore::size)
      .def("add", [](PairStore& store, nb::bytes bases, nb::bytes qualities, Input<Index> sizes,
                     int library) {
        store.add(text_of(bases), text_of(qualities), span_of(sizes), library);
      });
  nb::class_<PairIndex>(module, "PairIndex")
      .def("__init__",
           [](PairIndex* index, PairStore& store, int k, int threads) {
             without_gil([&] { new (index) PairIndex(std::move(store), k, threads); });
           })
      .def("correct_kmers", &PairIndex::correct_kmers, Unlocked())
      .def("read", read_text)
      .def("read_lengths", [](const PairIndex& index) { return to_array(read_lengths(index)); })
      .def("spectrum", [](const PairIndex& index) { return to_array(index.depths().spectrum()); })
      .def("kmers",
           [](const PairIndex& index, nb::bytes text) {
             return to_array(kmers_along(text_of(text), index.depths().k()));
           })
      .def("depths", [](const PairIndex& index,
                        nb::bytes text) { return to_array(index.depths().along(text_of(text))); })
      .def("place",
           [](const PairIndex& index, nb::bytes text) {
             const Span<Base> bases = text_of(text);
             return to_table(without_gil([&] { return index.place(bases); }));
           })
      .def("solid_runs", [](const PairIndex& index, Index total) {
        nb::list unitigs;
        for (const auto& unitig : without_gil([&] { return sample_solid_unitigs(index, total); })) {
          unitigs.append(nb::bytes(unitig.data(), unitig.size()));
        }
        return unitigs;
      });
}

}  // namespace

void bind_extension(nb::module_& module) {
  bind_index(module);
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
