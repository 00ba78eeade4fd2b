#include "topology/chain_map.hpp"

#include <unordered_map>

#include "runtime/sort.hpp"

namespace eigenflow {
namespace {

// A cycle is carried as a whole if it has this many simplices, and most are in no shorter one.
constexpr size_t long_cycle = 512;
// Many long cycles share most of their simplices, which are then better carried one by one.
constexpr size_t most_whole = 16;

size_t grain_for(size_t simplices) { return std::clamp<size_t>(simplices / 64, 2, 4096); }

}  // namespace

bool ChainMap::map(int dim, Index index, Simplex& image) const {
  image = source_.complex->simplex(dim, index);
  for (int i = 0; i <= dim; ++i) image.sites[i] = site_of(images_[vertex_of(image.sites[i])]);
  return target_.lift(image);
}

std::vector<double> ChainMap::image_radii(int dim) const {
  auto radii = large_vector<double>(source_.complex->count(dim));
  for_each_index(radii.size(), [&](size_t i) {
    Simplex image;
    radii[i] = map(dim, Index(i), image) ? target_.radius_of(image) : infinity;
  });
  return radii;
}

std::vector<double> ChainMap::carried_radii(int dim, std::span<const Index> simplices) const {
  std::vector<double> radii(simplices.size(), cut.level);
  for_ranges(radii.size(), grain_for(radii.size()), [&](size_t begin, size_t end, int) {
    const auto carrier = target_.make_carrier(dim, cut);
    std::vector<IntegerTerm> chain;
    for (size_t i = begin; i < end; ++i, chain.clear()) {
      Simplex image;
      if (!map(dim, simplices[i], image) || !carry_oriented(*carrier, image, chain))
        radii[i] = infinity;
      for (const IntegerTerm& term : chain)
        radii[i] = std::max(radii[i], target_.radii[dim][term.index]);
    }
  });
  return radii;
}

void ChainMap::carry_new_simplices(int dim, const Ragged<Term>& cycles,
                                   std::span<const size_t> chosen) {
  Carried& carried = carried_[dim];
  std::vector<Index> fresh;
  for (size_t i : chosen)
    for (const Term& term : cycles[i])
      if (carried.slots[term.index] == none) fresh.push_back(term.index);
  parallel_sort(fresh);  // which is a spatial order
  fresh.erase(std::unique(fresh.begin(), fresh.end()), fresh.end());

  auto& carriers = carried.carriers;
  carriers.resize(thread_count());
  const auto chains = gather<IntegerTerm>(
      fresh.size(), grain_for(fresh.size()), [&](size_t i, auto& chain, int worker) {
        if (!carriers[worker]) carriers[worker] = target_.make_carrier(dim, cut);
        if (i % 64 == 0) report(double(i) / double(fresh.size()));
        Simplex image;
        if (!map(dim, fresh[i], image) || !carry_oriented(*carriers[worker], image, chain))
          chain.push_back({none, 0});
      });
  // Only now, so that a cancelled call leaves nothing half done.
  const size_t known = carried.chains.size();
  carried.chains.append(chains);
  for (size_t i = 0; i < fresh.size(); ++i) carried.slots[fresh[i]] = Index(known + i);
}

std::vector<Term> ChainMap::carry_whole(int dim, std::span<const Term> cycle, Field field) const {
  // The map is linear, so any cut into parts will do. Those with near images share their flows.
  auto place = [&](const Term& term) {
    return images_[vertex_of(source_.complex->simplex(dim, term.index).sites[0])];
  };
  std::vector<Term> ordered(cycle.begin(), cycle.end());
  if (thread_count() > 1) std::ranges::sort(ordered, {}, place);
  cycle = ordered;
  const size_t part = std::max(cycle.size() / thread_count() + 1, long_cycle / 2);
  std::atomic<bool> exists = true;
  auto sums = gather<Term>((cycle.size() + part - 1) / part, 1, [&](size_t i, auto& sum, int) {
    const auto carrier = target_.make_carrier(dim, cut);
    for (const Term& term : cycle.subspan(i * part, std::min(part, cycle.size() - i * part))) {
      Simplex image;
      const bool lifts = map(dim, term.index, image);
      const int sign = image.normalise();
      const Residue factor = field.alternate(term.coefficient, sign < 0);
      if (!lifts || (sign != 0 && !carrier->add_to_sum(image, factor, field, sum))) exists = false;
    }
    if (exists) carrier->finish_sum(field, sum);
  });
  if (!exists) return {{none, 0}};
  return std::move(sums.items);
}

ChainMap::Images ChainMap::push_roughly(const Persistence& persistence, std::span<const Index> bars,
                                        double radius) const {
  // A piece, its moved copy and all simplices between them are within the sum of these.
  const double piece_radius = 0.7 * radius, width = 0.25 * radius;
  const std::vector<Index> net = target_.net(width);
  const int dim = persistence.dim;
  const Field field = persistence.field;
  const auto cycles = persistence.cycles(bars);
  Images images{{}, std::vector<double>(bars.size(), 0)};
  images.cycles = gather<Term>(bars.size(), 1, [&](size_t i, auto& sum, int) {
    const auto carrier = target_.make_carrier(dim, cut);
    const bool splits = std::ranges::all_of(cycles[i], [&](const Term& term) {
      Simplex image;
      if (!map(dim, term.index, image)) return false;
      const int sign = image.normalise();
      return sign == 0 || carrier->split(image, piece_radius, [&](Simplex piece, int factor) {
        for (int k = 0; k <= dim; ++k)
          piece.sites[k] = site_of(net[vertex_of(piece.sites[k])]) + translation_of(piece.sites[k]);
        if ((factor *= sign * piece.normalise()) != 0)
          carrier->add_to_sum(piece, field.alternate(term.coefficient, factor < 0), field, sum);
      });
    });
    if (!splits) return images.reaches[i] = infinity, sum.clear();
    carrier->finish_sum(field, sum);
    combine(sum, 0, field);
  });
  return images;
}

ChainMap::Images ChainMap::push(const Persistence& persistence, std::span<const Index> bars) {
  const std::lock_guard lock(guard_);
  const int dim = persistence.dim;
  const Field field = persistence.field;
  const auto cycles = persistence.cycles(bars);
  Carried& carried = carried_[dim];
  if (carried.slots.empty()) carried.slots = large_vector(source_.complex->count(dim), none);

  std::vector<size_t> short_ones, long_ones, nested;
  for (size_t i = 0; i < bars.size(); ++i)
    (cycles[i].size() < long_cycle ? short_ones : long_ones).push_back(i);
  carry_new_simplices(dim, cycles, short_ones);
  std::unordered_map<size_t, std::vector<Term>> whole;
  for (size_t i : long_ones) {
    const size_t fresh = std::ranges::count_if(
        cycles[i], [&](const Term& term) { return carried.slots[term.index] == none; });
    if (2 * fresh > cycles[i].size() && whole.size() < most_whole) {
      whole[i] = carry_whole(dim, cycles[i], field);
    } else {
      nested.push_back(i);
    }
  }
  carry_new_simplices(dim, cycles, nested);

  auto append_image = [&](size_t i, std::vector<Term>& chain) {
    if (const auto found = whole.find(i); found != whole.end()) {
      chain.insert(chain.end(), found->second.begin(), found->second.end());
      return found->second.empty() || chain.back().index != none;
    }
    for (const Term& term : cycles[i]) {
      for (const IntegerTerm& part : carried.chains[carried.slots[term.index]]) {
        if (part.index == none) return false;
        const Residue factor = field.from_integer(part.coefficient);
        chain.push_back({part.index, field.multiply(term.coefficient, factor)});
      }
    }
    return true;
  };
  Images images{{}, std::vector<double>(bars.size(), 0)};
  images.cycles = gather<Term>(bars.size(), 64, [&](size_t i, auto& chain, int) {
    const size_t first = chain.size();
    if (!append_image(i, chain)) {
      images.reaches[i] = infinity;
      return chain.resize(first);
    }
    combine(chain, first, field);
    for (size_t k = first; k < chain.size(); ++k)
      images.reaches[i] = std::max(images.reaches[i], target_.radii[dim][chain[k].index]);
  });
  return images;
}

}  // namespace eigenflow
