#include "bindings/arrays.hpp"
#include "simulate/base_calls.hpp"
#include "simulate/long_reads.hpp"
#include "simulate/reads.hpp"

namespace spantig::bindings {
namespace {

simulate::CallErrors errors_of(nb::handle model) {
  auto get = [&](const char* name) { return nb::cast<double>(model.attr(name)); };
  return {get("substitution_rate"),
          get("insertion_rate"),
          get("deletion_rate"),
          get("indel_length"),
          get("homopolymer_rate"),
          get("homopolymer_growth"),
          get("homopolymer_deletion_share"),
          get("burst_rate"),
          get("quality_spread"),
          get("max_quality")};
}

std::vector<Base> bases_of(nb::handle text) {
  const auto bytes = nb::cast<nb::bytes>(text);
  return {bytes.c_str(), bytes.c_str() + bytes.size()};
}

}  // namespace

void bind_simulate(nb::module_& module) {
  module.def("copy_reads", [](Input<Base> bases, Input<Index> offsets, Input<Index> origins,
                              double substitution, double insertion, double deletion, int threads) {
    simulate::CopiedReads reads = without_gil([&] {
      return simulate::copy_reads(sequences_of(bases, offsets),
                                  rows_of<simulate::ReadOrigin>(origins),
                                  {substitution, insertion, deletion}, threads);
    });
    return nb::make_tuple(to_array(std::move(reads.bases)), to_table(std::move(reads.tallies)));
  });

  module.def("call_mates", [](Input<Base> bases, Input<Index> offsets, Input<std::uint8_t> profile,
                              Index first, std::uint64_t seed, bool interleaved, int threads) {
    const simulate::CalledMates mates = without_gil([&] {
      return simulate::call_mates(sequences_of(bases, offsets), {span_of(profile)}, first, seed,
                                  interleaved, threads);
    });
    nb::list fastq;
    for (const std::string& text : mates.fastq) fastq.append(as_bytes(text));
    return nb::make_tuple(fastq, mates.substitutions);
  });

  module.def("call_pieces", [](Input<Base> bases, Input<Index> offsets, Input<Index> pieces,
                               Input<double> factors, nb::handle model, nb::list motifs,
                               std::uint64_t seed, int threads) {
    const simulate::CallErrors errors = errors_of(model);
    std::vector<simulate::Miscall> miscalls;
    for (const nb::handle motif : motifs) {
      miscalls.push_back({bases_of(motif[0]), bases_of(motif[1]), nb::cast<double>(motif[2])});
    }
    simulate::CalledReads reads = without_gil([&] {
      return simulate::call_pieces(sequences_of(bases, offsets),
                                   rows_of<simulate::ReadPiece>(pieces), span_of(factors), errors,
                                   miscalls, seed, threads);
    });
    return nb::make_tuple(to_array(std::move(reads.bases)), to_array(std::move(reads.qualities)),
                          to_table(std::move(reads.tallies)));
  });
}

}  // namespace spantig::bindings
