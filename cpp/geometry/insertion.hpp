// The insertion of many points on many threads. The Delaunay triangulation is unique, since ties
// are broken by the sites alone, so only the order of its cells depends on who inserts what.
#pragma once

#include <bit>

#include "geometry/bowyer_watson.hpp"

namespace eigenflow {

template <int D>
class Insertion {
 public:
  explicit Insertion(Mesh<D>& mesh) : mesh_(mesh), alone_(mesh) {}

  // The vertices must increase. Each thread takes a stretch of them, and leaves those near its
  // borders. Neighbouring territories then join, until one is left.
  void add_round(std::vector<Index> vertices) {
    constexpr size_t least_share = 1024;
    // In higher dimensions nearly every point is near a border.
    const size_t threads =
        D == 2 || D == 3 ? std::min<size_t>(thread_count(), vertices.size() / least_share) : 1;
    if (threads > 1) {
      // A district has some tens of the vertices that are already there.
      district_bits_ = int(std::bit_width(mesh_.points.size() / vertices.size())) + 6;
      std::vector<Index> borders{0};
      for (size_t i = 1; i < threads; ++i)
        borders.push_back(vertices[i * vertices.size() / threads] >> district_bits_
                                                                         << district_bits_);
      while (borders.size() > 1) {
        vertices = add_apart(vertices, borders);
        for (size_t i = 0; 2 * i < borders.size(); ++i) borders[i] = borders[2 * i];
        borders.resize((borders.size() + 1) / 2);
      }
    }
    if (threads > 1 || inserted_ == 0) alone_.start_from(mesh_.any_cell());
    for (size_t i = 0; i < vertices.size(); ++i) {
      alone_.insert(vertices[i], alone_.locate(vertices[i]));
      if (i % 64 == 0) count_inserted(std::min<size_t>(64, vertices.size() - i));
    }
  }

 private:
  // Returns the vertices that are left.
  std::vector<Index> add_apart(const std::vector<Index>& vertices,
                               const std::vector<Index>& borders) {
    mesh_.expect(vertices.size());
    const auto starts = cell_in_each_district();
    std::mutex guard;
    auto left = gather<Index>(borders.size(), 1, [&](size_t i, std::vector<Index>& later, int) {
      const Index end = i + 1 < borders.size() ? borders[i + 1] : Index(mesh_.points.size());
      BowyerWatson<D> builder(mesh_, {borders[i], end - borders[i]});
      auto inserts = [&](Index vertex) {
        Index cell = builder.locate(vertex);
        if (cell == none && builder.start_from(starts[vertex >> district_bits_]))
          cell = builder.locate(vertex);
        return cell != none && builder.insert(vertex, cell);
      };
      // Where failures come in a row, as on a clean curve, ever fewer vertices are tried.
      size_t failures = 0, skip = 0, done = 0;
      for (Index vertex : std::span(std::ranges::lower_bound(vertices, borders[i]),
                                    std::ranges::lower_bound(vertices, end))) {
        if (skip == 0 && inserts(vertex)) {
          failures = 0;
          if (++done % 1024 == 0) count_inserted(1024);
        } else {
          skip = skip > 0 ? skip - 1 : ++failures / 8;
          later.push_back(vertex);
        }
      }
      const std::lock_guard lock(guard);
      alone_.spare.insert(alone_.spare.end(), builder.spare.begin(), builder.spare.end());
    });
    return std::move(left.items);
  }

  std::vector<std::atomic<Index>> cell_in_each_district() const {
    std::vector<std::atomic<Index>> starts((mesh_.points.size() >> district_bits_) + 1);
    for (auto& start : starts) start.store(none, std::memory_order_relaxed);
    for_each_index(mesh_.cells.size(), [&](size_t cell) {
      if (mesh_.state[cell] == Mesh<D>::State::removed) return;
      auto& start = starts[mesh_.cells[cell].vertices[0] >> district_bits_];
      if (start.load(std::memory_order_relaxed) == none)
        start.store(Index(cell), std::memory_order_relaxed);
    });
    return starts;
  }

  // Listing the faces and their radii is the rest of the job.
  void count_inserted(size_t count) {
    report(0.7 * double(inserted_ += count) / double(mesh_.points.size()));
  }

  Mesh<D>& mesh_;
  BowyerWatson<D> alone_;
  int district_bits_ = 0;
  std::atomic<size_t> inserted_ = 0;
};

}  // namespace eigenflow
