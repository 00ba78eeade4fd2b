// First, since it includes Python.h, which must come before any standard header.
#include "bindings/border.hpp"
// The rest.
#include "algebra/eigenspaces.hpp"

namespace eigenflow {
namespace {

// Each row of `entries` is a row, a column, and the entries of iota and kappa there.
Pencil pencil_from(const Input<Index>& entries, const Input<double>& births,
                   const Input<double>& expiries, Residue prime, double tolerance) {
  require(prime >= 2 && prime < 1 << 16, "the prime is out of range");
  std::vector<MatrixEntry> list(entries.size() / 4);
  const Index* next = entries.data();
  for (MatrixEntry& entry : list) {
    entry = {next[0], next[1], next[2] % prime, next[3] % prime};
    require(entry.row < expiries.size() && entry.column < births.size(), "index out of range");
    next += 4;
  }
  return Pencil(std::move(list), span_of(births), span_of(expiries), {prime}, tolerance);
}

}  // namespace

void bind_algebra(nb::module_& module) {
  module.def("eigenspace_bars",
             [](Input<Index> entries, Input<double> births, Input<double> expiries, Residue prime,
                double tolerance, Residue t, bool with_combinations, int threads) {
               const auto found = run(threads, [&] {
                 const Pencil pencil = pencil_from(entries, births, expiries, prime, tolerance);
                 return eigenspace_bars(pencil, t, with_combinations);
               });
               std::vector<double> bars;
               Ragged<Term> combinations;
               for (const EigenBar& bar : found) {
                 bars.insert(bars.end(), {bar.birth, bar.death});
                 std::ranges::copy(bar.combination, std::back_inserter(combinations.items));
                 combinations.close_list();
               }
               return nb::make_tuple(to_array(std::move(bars)), to_arrays(combinations));
             });

  module.def(
      "all_eigenspace_bars", [](Input<Index> entries, Input<double> births, Input<double> expiries,
                                Residue prime, double tolerance, int threads) {
        Spectrum spectrum = run(threads, [&] {
          return all_eigenspace_bars(pencil_from(entries, births, expiries, prime, tolerance));
        });
        std::vector<double> changes;
        for (const auto& change : spectrum.changes)
          changes.insert(changes.end(),
                         {double(change.t), double(change.sign), change.birth, change.death});
        return nb::make_tuple(to_array(std::move(spectrum.generic)), to_array(std::move(changes)));
      });
}

}  // namespace eigenflow
