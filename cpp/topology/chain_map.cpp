#include "topology/chain_map.hpp"

#include <unordered_map>

#include "runtime/sort.hpp"

namespace eigenflow {
namespace {

// A cycle is carried as a whole if it has this many simplices, and most are in no shorter one.
constexpr size_t long_cycle = 512;
// Many long cycles share most of their simplices, which are then better carried one by one.
constexpr size_t most_whole = 16;

// Several pieces for each thread even out their loads. One thread is best off with one piece.
size_t pieces_at(size_t each) { return thread_count() > 1 ? each * thread_count() : 1; }

size_t grain_for(size_t simplices) { return std::clamp<size_t>(simplices / 64, 2, 4096); }

}  // namespace

bool ChainMap::map(int dim, Index index, Simplex& image) const {
  image = source_.complex->simplex(dim, index);
  for (int i = 0; i <= dim; ++i) image.sites[i] = site_of(images_[vertex_of(image.sites[i])]);
  return target_.lift(image);
}

std::uint64_t ChainMap::place_of_image(int dim, Index index) const {
  const size_t regions = pieces_at(8);
  const Site last = source_.complex->last_site(dim, index);
  return images_[vertex_of(last)] * regions / target_.complex->count(0) << 32;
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
  auto fresh = collect<std::uint64_t>(chosen.size(), [&](size_t i, auto put) {
    for (const Term& term : cycles[chosen[i]])
      if (carried.slots[term.index] == 0) put(term.index);
  });
  for_each_index(fresh.size(), [&](size_t i) { fresh[i] |= place_of_image(dim, Index(fresh[i])); });
  parallel_sort(fresh);
  fresh.erase(std::unique(fresh.begin(), fresh.end()), fresh.end());

  // Each carrier gets much the same region in every call, and so remembers what is asked again.
  auto& carriers = carried.carriers;
  carriers.resize(pieces_at(4));
  const size_t part = fresh.size() / carriers.size() + 1;
  std::atomic<size_t> done = 0;
  const auto chains = gather<IntegerTerm>(fresh.size(), part, [&](size_t i, auto& chain, int) {
    auto& carrier = carriers[i / part];
    if (!carrier) carrier = target_.make_carrier(dim, cut);
    if (i % 256 == 255) checkpoint(), report(double(done += 256) / double(fresh.size()));
    Simplex image;
    if (!map(dim, Index(fresh[i]), image) || !carry_oriented(*carrier, image, chain))
      chain.push_back({none, 0});
  });
  // Only now, so that a cancelled call leaves nothing half done.
  for (size_t i = 0; i < fresh.size(); ++i) {
    const auto chain = chains[i];
    const Index slot = chain.empty() ? 1 : checked_index(carried.chains.size());
    if (slot > 1) {
      carried.chains.items.insert(carried.chains.items.end(), chain.begin(), chain.end());
      carried.chains.close_list();
    }
    carried.slots[Index(fresh[i])] = slot;
  }
}

template <class Add>
std::vector<Term> ChainMap::carry_whole(int dim, std::span<const Term> cycle, Field field,
                                        Add add) const {
  // The map is linear, so any cut into parts will do. Those with near images share their flows.
  const size_t part = std::max(cycle.size() / thread_count() + 1, long_cycle / 2);
  std::vector<std::uint64_t> order(cycle.size());
  for_each_index(cycle.size(),
                 [&](size_t i) { order[i] = place_of_image(dim, cycle[i].index) | i; });
  if (part < cycle.size()) parallel_sort(order);
  std::atomic<bool> exists = true;
  auto sums = gather<Term>((cycle.size() + part - 1) / part, 1, [&](size_t i, auto& sum, int) {
    const auto carrier = target_.make_carrier(dim, cut);
    for (size_t k = i * part; k < std::min((i + 1) * part, cycle.size()) && exists; ++k) {
      if (k % 256 == 0) checkpoint();
      const Term& term = cycle[Index(order[k])];
      Simplex image;
      const bool lifts = map(dim, term.index, image);
      const int sign = image.normalise();
      const Residue factor = field.alternate(term.coefficient, sign < 0);
      if (!lifts || (sign != 0 && !add(*carrier, image, factor, sum))) exists = false;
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
  auto add_pieces = [&](Carrier& carrier, const Simplex& image, Residue factor, auto& sum) {
    return carrier.split(image, piece_radius, [&](Simplex piece, int sign) {
      for (int k = 0; k <= dim; ++k)
        piece.sites[k] = site_of(net[vertex_of(piece.sites[k])]) + translation_of(piece.sites[k]);
      if ((sign *= piece.normalise()) != 0)
        carrier.add_to_sum(piece, field.alternate(factor, sign < 0), field, sum);
    });
  };
  images.cycles = gather<Term>(bars.size(), 1, [&](size_t i, auto& sum, int) {
    sum = carry_whole(dim, cycles[i], field, add_pieces);
    if (!sum.empty() && sum[0].index == none) return images.reaches[i] = infinity, sum.clear();
    combine(sum, 0, field);
  });
  return images;
}

ChainMap::Images ChainMap::push(const Persistence& persistence, std::span<const Index> bars) {
  const std::lock_guard lock(guard_);
  const int dim = persistence.dim;
  const Field field = persistence.field;
  // The bars come in order of birth, and are taken in spatial order.
  std::vector<std::uint64_t> order(bars.size());
  for (size_t i = 0; i < bars.size(); ++i)
    order[i] = std::uint64_t{persistence.births[bars[i]]} << 32 | i;
  parallel_sort(order);
  std::vector<Index> nearby(bars.size()), place_of(bars.size());
  for (Index i = 0; i < bars.size(); ++i)
    nearby[i] = bars[Index(order[i])], place_of[Index(order[i])] = i;
  const auto cycles = persistence.cycles(nearby);
  Carried& carried = carried_[dim];
  if (!carried.slots) {
    carried.chains.starts.assign(3, 0);
    carried.slots = zeros<Index>(source_.complex->count(dim));
  }

  std::vector<size_t> short_ones, long_ones, nested;
  for (size_t i = 0; i < bars.size(); ++i)
    (cycles[i].size() < long_cycle ? short_ones : long_ones).push_back(i);
  carry_new_simplices(dim, cycles, short_ones);
  std::unordered_map<size_t, std::vector<Term>> whole;
  for (size_t i : long_ones) {
    const size_t fresh = std::ranges::count_if(
        cycles[i], [&](const Term& term) { return carried.slots[term.index] == 0; });
    if (2 * fresh > cycles[i].size() && whole.size() < most_whole) {
      whole[i] =
          carry_whole(dim, cycles[i], field,
                      [&](Carrier& carrier, const Simplex& image, Residue factor, auto& sum) {
                        return carrier.add_to_sum(image, factor, field, sum);
                      });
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
  const auto found = gather<Term>(bars.size(), 256, [&](size_t i, auto& chain, int) {
    const size_t first = chain.size();
    double& reach = images.reaches[Index(order[i])];
    if (!append_image(i, chain)) return reach = infinity, chain.resize(first);
    if (chain.size() > first) combine(chain, first, field);
    for (size_t k = first; k < chain.size(); ++k)
      reach = std::max(reach, target_.radii[dim][chain[k].index]);
  });
  reserve_large(images.cycles.items, found.items.size());
  for (Index i : place_of) {
    images.cycles.items.insert(images.cycles.items.end(), found[i].begin(), found[i].end());
    images.cycles.close_list();
  }
  return images;
}

}  // namespace eigenflow
