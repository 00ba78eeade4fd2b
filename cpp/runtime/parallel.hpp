// Threads, progress and cancellation. No result depends on the number of threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "runtime/scalars.hpp"

namespace eigenflow {

struct Cancelled {};

// One call from Python, shared by all threads that work on it.
struct Job {
  int threads = 1;
  std::atomic<bool> cancelled = false;
  std::atomic<float> share_done = 0;
};

inline thread_local Job* current_job = nullptr;

inline int thread_count() { return current_job ? current_job->threads : 1; }

// Every loop that can run for long passes here often.
inline void checkpoint() {
  if (current_job && current_job->cancelled.load(std::memory_order_relaxed)) throw Cancelled{};
}

// Tells whoever waits for the job how far it is, from 0 to 1.
inline void report(double share) {
  if (current_job) current_job->share_done.store(float(share), std::memory_order_relaxed);
}

// Calls body(begin, end, worker) for consecutive ranges of `grain` items; worker < thread_count().
void for_ranges(size_t count, size_t grain, const std::function<void(size_t, size_t, int)>& body);

template <class Body>
void for_each_index(size_t count, Body body) {
  for_ranges(count, 1 << 13, [&](size_t begin, size_t end, int) {
    for (size_t i = begin; i < end; ++i) body(i);
  });
}

inline void side_by_side(const std::function<void()>& first, const std::function<void()>& second) {
  for_ranges(2, 1, [&](size_t task, size_t, int) { task == 0 ? first() : second(); });
}

}  // namespace eigenflow
