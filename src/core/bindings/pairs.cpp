#include <nanobind/stl/pair.h>

#include "bindings/arrays.hpp"
#include "pairs/solid_unitigs.hpp"

namespace spantig::bindings {
namespace {

// Of the reads from `begin` to `end` that correction left.
std::pair<Index, Index> reads_and_bases(const pairs::PairIndex& index, Index begin, Index end) {
  if (begin < 0 || end > index.reads().size()) throw nb::index_error();
  Index reads = 0, bases = 0;
  for (Index read = begin; read < end; ++read) {
    reads += index.reads()[read].size > 0;
    bases += index.reads()[read].size;
  }
  return {reads, bases};
}

nb::bytes read_text(const pairs::PairIndex& index, Index read) {
  if (read < 0 || read >= index.reads().size()) throw nb::index_error();
  const pairs::StrandedRead own = index.reads()[read];
  std::string text;
  for (Index i = 0; i < own.size; ++i) text.push_back(base_of(own.code(i)));
  return nb::bytes(text.data(), text.size());
}

// The K-mer that ends at each base, or -1.
std::vector<Index> kmers_along(Span<Base> text, int k) {
  std::vector<Index> kmers;
  pairs::RollingKmer kmer(k);
  for (const Base base : text) {
    kmer.push_base(base);
    kmers.push_back(kmer.whole() ? Index(kmer.canonical()) : -1);
  }
  return kmers;
}

}  // namespace

void bind_pairs(nb::module_& module) {
  nb::class_<pairs::PairStore>(module, "PairStore")
      .def(nb::init<>())
      .def(nb::init<int>())
      .def("size", &pairs::PairStore::size)
      .def("add", [](pairs::PairStore& store, nb::bytes bases, nb::bytes qualities,
                     Input<Index> sizes, int library) {
        store.add(text_of(bases), text_of(qualities), span_of(sizes), library);
      });
  nb::class_<pairs::PairIndex>(module, "PairIndex")
      .def("__init__",
           [](pairs::PairIndex* index, pairs::PairStore& store, int k, int threads) {
             without_gil([&] { new (index) pairs::PairIndex(std::move(store), k, threads); });
           })
      .def("correct_kmers", &pairs::PairIndex::correct_kmers, Unlocked())
      .def("read", read_text)
      .def("reads_and_bases", reads_and_bases)
      .def("spectrum",
           [](const pairs::PairIndex& index) { return to_array(index.depths().spectrum()); })
      .def("kmers",
           [](const pairs::PairIndex& index, nb::bytes text) {
             return to_array(kmers_along(text_of(text), index.depths().k()));
           })
      .def("depths", [](const pairs::PairIndex& index,
                        nb::bytes text) { return to_array(index.depths().along(text_of(text))); })
      .def("place",
           [](const pairs::PairIndex& index, nb::bytes text) {
             const Span<Base> bases = text_of(text);
             return to_table(without_gil([&] { return index.place(bases); }));
           })
      .def("solid_runs", [](const pairs::PairIndex& index, Index total) {
        nb::list unitigs;
        for (const auto& unitig :
             without_gil([&] { return pairs::sample_solid_unitigs(index, total); })) {
          unitigs.append(nb::bytes(unitig.data(), unitig.size()));
        }
        return unitigs;
      });
}

}  // namespace spantig::bindings
