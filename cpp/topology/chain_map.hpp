// A map of vertices, followed by the carrier of the target: a chain map between two filtrations.
#pragma once

#include <mutex>

#include "topology/persistence.hpp"

namespace eigenflow {

class ChainMap {
 public:
  // Both filtrations must outlive it. Its chains lack the simplices below the cut.
  ChainMap(const Filtration& source, const Filtration& target, std::vector<Index> images,
           Cut below = {})
      : cut(below), source_(source), target_(target), images_(std::move(images)) {}
  ChainMap(const ChainMap& other, Cut below)
      : ChainMap(other.source_, other.target_, other.images_, below) {}

  // The radius of the image of each simplex before it is carried; infinite if it has no lift.
  std::vector<double> image_radii(int dim) const;

  // For some simplices, a radius that their carried images keep to: the cut's level if they can.
  std::vector<double> carried_radii(int dim, std::span<const Index> simplices) const;

  struct Images {
    Ragged<Term> cycles;
    // The largest radius in each cycle. It is infinite, and the cycle empty, if there is no image.
    std::vector<double> reaches;
  };
  // The images of the cycles of some bars of the source.
  Images push(const Persistence& persistence, std::span<const Index> bars);

  // Cycles that are homologous to those images at `radius`, and far shorter if the images are
  // rough: each is split into small pieces, whose vertices then move to a coarse net. Only the
  // reach of a cycle for which that fails means anything; it is infinite.
  Images push_roughly(const Persistence& persistence, std::span<const Index> bars,
                      double radius) const;

  const Cut cut;

 private:
  // The integer chain of each simplex that has been carried so far, whatever the prime.
  struct Carried {
    // 0 for a simplex that has not been carried. Most chains are empty, and share slot 1.
    Zeros<Index> slots;
    Ragged<IntegerTerm> chains;  // a single term of index `none` stands for no image
    std::vector<std::unique_ptr<Carrier>> carriers;  // one for each region, with what it remembers
  };

  bool map(int dim, Index index, Simplex& image) const;
  // The region of the target where the image lies, as the high half of a key to sort by.
  std::uint64_t place_of_image(int dim, Index index) const;
  void carry_new_simplices(int dim, const Ragged<Term>& cycles, std::span<const size_t> chosen);
  // The sum of add(carrier, image, factor, sum) over the cycle's simplices, which is false if there
  // is no image. A single term of index `none` then stands for that.
  template <class Add>
  std::vector<Term> carry_whole(int dim, std::span<const Term> cycle, Field field, Add add) const;

  const Filtration &source_, &target_;
  std::vector<Index> images_;
  std::array<Carried, max_vertices> carried_;
  std::mutex guard_;
};

}  // namespace eigenflow
