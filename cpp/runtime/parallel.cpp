#include "runtime/parallel.hpp"

namespace eigenflow {

void for_ranges(size_t count, size_t grain, const std::function<void(size_t, size_t, int)>& body) {
  std::atomic<size_t> next = 0;
  std::exception_ptr failure;
  std::mutex failure_guard;
  auto work = [&, job = current_job](int worker) {
    current_job = job;
    try {
      for (size_t begin; (begin = next.fetch_add(grain)) < count;) {
        checkpoint();
        body(begin, std::min(begin + grain, count), worker);
      }
    } catch (...) {
      next = count;
      std::lock_guard lock(failure_guard);
      if (!failure) failure = std::current_exception();
    }
  };
  const size_t workers = std::min<size_t>(thread_count(), (count + grain - 1) / grain);
  std::vector<std::thread> others;
  others.reserve(workers);
  try {
    for (size_t worker = 1; worker < workers; ++worker) others.emplace_back(work, int(worker));
  } catch (const std::exception&) {
    // The threads that did start share the work.
  }
  work(0);
  for (auto& thread : others) thread.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace eigenflow
