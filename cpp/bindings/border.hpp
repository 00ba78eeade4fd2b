// What crosses the border to Python: flat arrays, and calls that release the GIL and can be
// stopped.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <chrono>
#include <future>
#include <span>
#include <system_error>

#include "algebra/field.hpp"
#include "runtime/ragged.hpp"

namespace eigenflow {

namespace nb = nanobind;

template <class T>
using Input = nb::ndarray<const T, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> span_of(const Input<T>& array) {
  return {array.data(), array.size()};
}

template <class T>
nb::object to_array(std::vector<T> values) {
  values.reserve(1);  // NumPy wants an address even for no values
  auto* owned = new std::vector<T>(std::move(values));
  nb::capsule owner(owned, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  return nb::ndarray<nb::numpy, T>(owned->data(), {owned->size()}, owner).cast();
}

// A read-only array that keeps its owner alive.
inline nb::object view_of(const std::vector<double>& values, nb::handle owner) {
  if (values.empty()) return to_array(values);
  return nb::ndarray<nb::numpy, const double>(values.data(), {values.size()}, owner).cast();
}

// The starts of the lists, and the indices and coefficients of their terms.
template <class Entry>
nb::tuple to_arrays(const Ragged<Entry>& lists) {
  std::vector<Index> indices(lists.items.size());
  std::vector<std::int32_t> coefficients(lists.items.size());
  for (size_t i = 0; i < indices.size(); ++i)
    indices[i] = lists.items[i].index, coefficients[i] = std::int32_t(lists.items[i].coefficient);
  return nb::make_tuple(
      to_array(std::vector<std::int64_t>(lists.starts.begin(), lists.starts.end())),
      to_array(std::move(indices)), to_array(std::move(coefficients)));
}

inline void require(bool condition, const char* what) {
  if (!condition) throw nb::value_error(what);
}

inline void require_below(std::span<const Index> indices, size_t limit) {
  require(std::ranges::all_of(indices, [&](Index i) { return i < limit; }), "index out of range");
}

// Lets go of the GIL until `wait` returns true, for as long as it takes. In between it listens for
// signals and calls this thread's watcher. False, with the Python error set, if either raised one.
bool wait_for_job(Job& job, const std::function<bool(std::chrono::milliseconds)>& wait);

// Runs the work on another thread, while this one listens for signals such as Ctrl-C.
template <class Work>
auto run(int threads, Work work) {
  Job job{std::max(threads, 1)};
  std::future<decltype(work())> result;
  try {
    result = std::async(std::launch::async, [&] {
      current_job = &job;
      return work();
    });
  } catch (const std::system_error&) {
    // The process is at its limit of threads, or has no room for another stack.
    return work();
  }
  auto is_over = [&](auto time) { return result.wait_for(time) == std::future_status::ready; };
  if (!wait_for_job(job, is_over)) throw nb::python_error();
  return result.get();
}

void bind_watching(nb::module_& module);
void bind_geometry(nb::module_& module);
void bind_topology(nb::module_& module);
void bind_algebra(nb::module_& module);

}  // namespace eigenflow
