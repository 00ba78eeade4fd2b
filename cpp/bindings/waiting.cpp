#include "bindings/border.hpp"

namespace eigenflow {
namespace {

// Borrowed: whoever sets it keeps it alive, and puts the one before it back.
thread_local PyObject* watcher = nullptr;

// Once Python has begun to exit, it ends any other thread that asks for the GIL by unwinding its
// stack, and C++ answers that with an abort. Such a thread sleeps here until the process is gone.
struct SleepIfEnded {
  Job& job;
  bool ended = true;
  ~SleepIfEnded() {
    if (ended) job.cancelled = true;
    while (ended) std::this_thread::sleep_for(std::chrono::hours(1));
  }
};

bool tell_watcher(double share) {
  if (!watcher) return true;
  PyObject* answer = PyObject_CallFunction(watcher, "d", share);
  Py_XDECREF(answer);
  return answer != nullptr;
}

}  // namespace

// It uses Python's own calls, since no destructor may touch Python while the stack is unwound.
bool wait_for_job(Job& job, const std::function<bool(std::chrono::milliseconds)>& wait) {
  SleepIfEnded guard{job};
  for (bool over = false; !over;) {
    if (!job.cancelled && (PyErr_CheckSignals() != 0 || !tell_watcher(job.share_done)))
      job.cancelled = true;
    PyThreadState* state = PyEval_SaveThread();
    over = wait(std::chrono::milliseconds(25));
    PyEval_RestoreThread(state);
  }
  guard.ended = false;
  return !job.cancelled;
}

void bind_watching(nb::module_& module) {
  module.def(
      "watch",
      [](nb::handle next) {
        PyObject* before = std::exchange(watcher, next.is_none() ? nullptr : next.ptr());
        return before ? nb::borrow(before) : nb::none();
      },
      nb::arg().none());
}

}  // namespace eigenflow
