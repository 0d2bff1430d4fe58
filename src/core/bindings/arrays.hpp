// Passing NumPy arrays in and out without copies. A struct of Index fields is a row of a table.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "base/dna.hpp"

namespace spantig::bindings {

namespace nb = nanobind;

template <class T>
using Input = nb::ndarray<const T, nb::c_contig, nb::device::cpu>;
template <class T>
using Output = nb::ndarray<nb::numpy, T>;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

template <class T>
Span<T> span_of(const Input<T>& array) {
  return {array.data(), Index(array.size())};
}

template <class Row>
Span<Row> rows_of(const Input<Index>& table) {
  if (table.ndim() != 2 || table.shape(1) * sizeof(Index) != sizeof(Row)) {
    throw std::invalid_argument("the table has the wrong number of columns");
  }
  return {reinterpret_cast<const Row*>(table.data()), Index(table.shape(0))};
}

inline Sequences sequences_of(const Input<Base>& bases, const Input<Index>& offsets) {
  return {span_of(bases), span_of(offsets)};
}

inline nb::bytes as_bytes(const std::string& text) { return nb::bytes(text.data(), text.size()); }

inline Span<Base> text_of(const nb::bytes& text) {
  return {static_cast<const Base*>(text.data()), Index(text.size())};
}

template <class T>
std::pair<std::vector<T>*, nb::capsule> hand_over(std::vector<T> items) {
  auto* kept = new std::vector<T>(std::move(items));
  return {kept,
          nb::capsule(kept, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); })};
}

template <class T>
Output<T> to_array(std::vector<T> items) {
  auto [kept, owner] = hand_over(std::move(items));
  return Output<T>(kept->data(), {kept->size()}, owner);
}

template <class Row>
Output<Index> to_table(std::vector<Row> rows) {
  auto [kept, owner] = hand_over(std::move(rows));
  return Output<Index>(kept->data(), {kept->size(), sizeof(Row) / sizeof(Index)}, owner);
}

template <class Work>
auto without_gil(Work work) {
  nb::gil_scoped_release release;
  return work();
}

// One for each folder of the core, in the file of that name.
void bind_align(nb::module_& module);
void bind_base(nb::module_& module);
void bind_consensus(nb::module_& module);
void bind_evaluate(nb::module_& module);
void bind_extend(nb::module_& module);
void bind_formats(nb::module_& module);
void bind_graph(nb::module_& module);
void bind_pairs(nb::module_& module);
void bind_phasing(nb::module_& module);
void bind_polish(nb::module_& module);
void bind_refine(nb::module_& module);
void bind_repeats(nb::module_& module);
void bind_resolve(nb::module_& module);
void bind_sample(nb::module_& module);
void bind_simulate(nb::module_& module);
void bind_tiles(nb::module_& module);

}  // namespace spantig::bindings
