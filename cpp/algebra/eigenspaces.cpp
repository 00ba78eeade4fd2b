#include "algebra/eigenspaces.hpp"

#include <map>

#include "algebra/polynomials.hpp"

namespace eigenflow {
namespace {

// The entries that one block may merge, and the polynomial operations that it may spend, before it
// is given up. Each stands for some seconds.
constexpr size_t most_for_one_eigenvalue = 1e9, most_for_all_eigenvalues = 1e10;
constexpr size_t most_for_polynomials = 1e8;

struct AtEigenvalue {
  using Value = Residue;
  Field field;
  Residue t;
  size_t budget = most_for_one_eigenvalue;
  SparseVector<Residue> scratch = {};

  Residue constant(Residue c) const { return c; }
  Residue entry(Residue kappa, Residue iota) const {
    return field.add(kappa, field.negate(field.multiply(t, iota)));
  }
  void accept_pivot(SparseVector<Residue>& vector) const {
    const Residue scale = field.inverse(vector.back().second);
    for (auto& entry : vector) entry.second = field.multiply(entry.second, scale);
  }
  void eliminate(SparseVector<Residue>& vector, const SparseVector<Residue>& other) {
    const size_t cost = vector.size() + other.size();
    if (cost > budget) throw TooLarge("the bars are too entangled");
    budget -= cost;
    // A wide block spends all its time here, so it has a merge of its own, with few branches.
    const FixedFactor times(field.negate(vector.back().second), field);
    if (scratch.size() < cost) scratch.resize(cost);
    const auto* a = vector.data();
    auto* out = scratch.data();
    // Both end in the same row, so `a` cannot run out first.
    for (const auto& [row, value] : other) {
      while (a->first < row) *out++ = *a++;
      const bool shared = a->first == row;
      *out = {row, field.add(shared ? a->second : 0, times(value))};
      out += out->second != 0;
      a += shared;
    }
    vector.assign(scratch.data(), out);
  }
};

// Every step holds at any t that is no root of a pivot or of a cancelled factor. Those roots are
// the only eigenvalues whose diagram can differ from the generic one.
struct AtAllEigenvalues {
  using Value = Polynomial;
  Field field;
  Polynomials ring;
  std::vector<Residue> suspects = {};
  SparseVector<Polynomial> scratch = {};

  Polynomial constant(Residue c) const { return {c}; }
  Polynomial entry(Residue kappa, Residue iota) const {
    if (iota != 0) return {kappa, field.negate(iota)};
    return kappa != 0 ? Polynomial{kappa} : Polynomial{};
  }
  void accept_pivot(SparseVector<Polynomial>& vector) {
    ring.append_roots(vector.back().second, suspects);
  }
  void eliminate(SparseVector<Polynomial>& vector, const SparseVector<Polynomial>& other) {
    Polynomial own = vector.back().second, theirs = other.back().second;
    const Polynomial shared = ring.gcd(own, theirs);
    own = ring.divide(own, shared);
    theirs = ring.divide(theirs, shared);
    merge(vector, other, scratch, [&](const Polynomial* x, const Polynomial* y) {
      Polynomial sum;
      if (x) ring.add_product(sum, theirs, *x, false);
      if (y) ring.add_product(sum, own, *y, true);
      return sum;
    });
    vector.swap(scratch);
    cancel_common_factor(vector);
  }
  void cancel_common_factor(SparseVector<Polynomial>& vector) {
    Polynomial common;
    for (const auto& entry : vector)
      if ((common = ring.gcd(common, entry.second)).size() == 1) return;
    if (common.empty()) return;
    ring.append_roots(common, suspects);
    for (auto& entry : vector) entry.second = ring.divide(entry.second, common);
  }
};

using Diagram = std::vector<std::pair<double, double>>;

template <class Ring>
Diagram diagram_of(const Block& block, Ring&& ring, double tolerance) {
  Diagram diagram;
  for (const EigenBar& bar : reduce_block(block, ring, tolerance, false))
    diagram.emplace_back(bar.birth, bar.death);
  return diagram;
}

void add_generic(Spectrum& spectrum, const Diagram& generic) {
  for (const auto& [birth, death] : generic)
    spectrum.generic.insert(spectrum.generic.end(), {birth, death});
}

void add_changes(Spectrum& spectrum, Residue t, const Diagram& diagram, const Diagram& generic) {
  for (int sign : {1, -1}) {
    Diagram extra;
    std::ranges::set_difference(sign > 0 ? diagram : generic, sign > 0 ? generic : diagram,
                                std::back_inserter(extra));
    for (const auto& [birth, death] : extra) spectrum.changes.push_back({t, sign, birth, death});
  }
}

// False if the polynomials grow so large that trying every t is cheaper.
bool solve_with_polynomials(const Pencil& pencil, const Block& block, Spectrum& spectrum) {
  const size_t budget = std::min(1'000'000 + 4 * block.entries.items.size() * pencil.field.prime,
                                 most_for_polynomials);
  AtAllEigenvalues all{pencil.field, Polynomials(pencil.field, budget)};
  Diagram generic;
  try {
    generic = diagram_of(block, all, pencil.tolerance);
  } catch (const OverBudget&) {
    return false;
  }
  add_generic(spectrum, generic);
  std::ranges::sort(all.suspects);
  all.suspects.erase(std::unique(all.suspects.begin(), all.suspects.end()), all.suspects.end());
  for (Residue t : all.suspects)
    add_changes(spectrum, t, diagram_of(block, AtEigenvalue{pencil.field, t}, pencil.tolerance),
                generic);
  return true;
}

// The most common diagram serves as the generic one.
void solve_by_trying_all(const Pencil& pencil, const Block& block, Spectrum& spectrum) {
  std::map<Diagram, std::vector<Residue>> found;
  std::mutex guard;
  for_ranges(pencil.field.prime, 1, [&](size_t t, size_t, int) {
    const size_t budget = most_for_all_eigenvalues / pencil.field.prime;
    const Diagram diagram =
        diagram_of(block, AtEigenvalue{pencil.field, Residue(t), budget}, pencil.tolerance);
    const std::lock_guard lock(guard);
    found[diagram].push_back(Residue(t));
  });
  const Diagram& generic = std::ranges::max_element(found, {}, [](const auto& item) {
                             return item.second.size();
                           })->first;
  add_generic(spectrum, generic);
  for (const auto& [diagram, eigenvalues] : found)
    for (Residue t : eigenvalues) add_changes(spectrum, t, diagram, generic);
}

constexpr size_t blocks_per_task = 64;

}  // namespace

std::vector<EigenBar> eigenspace_bars(const Pencil& pencil, Residue t, bool with_combinations) {
  std::vector<Block> blocks(thread_count());
  return gather<EigenBar>(pencil.block_count(), blocks_per_task,
                          [&](size_t i, auto& bars, int worker) {
                            pencil.load(i, blocks[worker]);
                            AtEigenvalue ring{pencil.field, t};
                            std::ranges::move(reduce_block(blocks[worker], ring, pencil.tolerance,
                                                           with_combinations),
                                              std::back_inserter(bars));
                          })
      .items;
}

Spectrum all_eigenspace_bars(const Pencil& pencil) {
  const size_t count = pencil.block_count();
  std::vector<Spectrum> pieces((count + blocks_per_task - 1) / blocks_per_task);
  std::vector<char> solved(count);
  for_ranges(count, blocks_per_task, [&](size_t begin, size_t end, int) {
    Block block;
    for (size_t i = begin; i < end; ++i) {
      pencil.load(i, block);
      solved[i] = solve_with_polynomials(pencil, block, pieces[begin / blocks_per_task]);
    }
  });
  Spectrum whole;
  for (const Spectrum& piece : pieces) {
    whole.generic.insert(whole.generic.end(), piece.generic.begin(), piece.generic.end());
    whole.changes.insert(whole.changes.end(), piece.changes.begin(), piece.changes.end());
  }
  Block block;
  for (size_t i = 0; i < count; ++i) {
    if (solved[i]) continue;
    pencil.load(i, block);
    solve_by_trying_all(pencil, block, whole);
  }
  return whole;
}

}  // namespace eigenflow
