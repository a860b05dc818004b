#pragma once

#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <vector>

#include "column/column_builder.hpp"
#include "column/column_loop.hpp"
#include "column/fast_kernel.hpp"
#include "column/growth_rules.hpp"
#include "column/parallel.hpp"

namespace Ifpack2RSAI {

/// Runs the column loop in passes. No thread allocates: a column that is short of room begins
/// again in the next pass, and the room is made in between.
template <class Scalar, class Loop>
class PassScheduler final : public ColumnBuilder<Scalar> {
 public:
  PassScheduler(const LocalMatrix<Scalar>& A, const ColumnSettings& settings,
                const Lines<Scalar>& initialPatterns, const FinishedColumns<Scalar>& earlier)
      : settings_(settings),
        initialPatterns_(initialPatterns),
        columns_(allocate<ColumnRecord<Scalar>>("columns", A.rows.ownCount)),
        due_(allocate<Index>("due", A.rows.ownCount)),
        earlierStorage_(earlier.storage),
        finished_("finished", 3 * A.rows.own.entries() * (sizeof(Scalar) + sizeof(Index))),
        waiting_("waiting", 0) {
    const bool goesOn = earlier.count() > 0;
    forEach("startColumns", A.rows.ownCount,
            [&](Index k) { columns_(k) = goesOn ? earlier.records(k) : ColumnRecord<Scalar>{}; });
    for (Index k = 0; k < A.rows.ownCount; ++k) {
      if (!goesOn || columns_(k).isOpenAt(settings.goal())) due_(dueCount_++) = k;
    }
  }

  Index advance(const LocalMatrix<Scalar>& A) override {
    // Each waiting column is finished or stored anew in this call, so the old arena can then go.
    const Arena previous = std::exchange(waiting_, Arena("waiting", A.rows.own.entries()));
    for (Loop& loop : loops_) loop.forgetWaitingArena();
    std::vector<Index> waiting;
    while (dueCount_ > 0) {
      const Array<unsigned char> shortages = runPass(A);
      unsigned all = noShortage;
      Index again = 0;
      for (Index d = 0; d < dueCount_; ++d) {
        all |= shortages(d);
        if (shortages(d) == shortOfLines) {
          waiting.push_back(due_(d));
        } else if (shortages(d) != noShortage) {
          due_(again++) = due_(d);
        }
      }
      dueCount_ = again;
      if (capacity_.relieve(all)) loops_.clear();
    }
    for (const Index k : waiting) due_(dueCount_++) = k;
    return dueCount_;
  }

  FinishedColumns<Scalar> columns() const override {
    FinishedColumns<Scalar> finished{columns_, earlierStorage_};
    for (const Array<char>& block : finished_.blocks()) finished.storage.push_back(block);
    return finished;
  }

 private:
  Array<unsigned char> runPass(const LocalMatrix<Scalar>& A) {
    const Kokkos::Experimental::UniqueToken<ExecutionSpace> threads;
    makeRoom(threads.size());
    const ColumnTask<Scalar> task{A, settings_, initialPatterns_, finished_, waiting_};
    auto shortages = allocate<unsigned char>("shortages", dueCount_);
    // Neighbouring columns share much of A, so a thread takes several at a time.
    const Index batch = std::clamp(dueCount_ / (64 * static_cast<Index>(threads.size())), 1, 256);
    // The first lack of room ends the pass, or many more columns would lose their work to it.
    std::atomic<Shortage> lack{noShortage};
    const auto runBatch = [&](Index b) {
      const auto thread = threads.acquire();
      for (Index d = b * batch; d < std::min(dueCount_, (b + 1) * batch); ++d) {
        Shortage shortage = lack.load(std::memory_order_relaxed);
        if (shortage == noShortage) {
          shortage = loops_[thread].advance(task, due_(d), columns_(due_(d)));
          if (shortage != noShortage && shortage != shortOfLines) lack = shortage;
        }
        shortages(d) = static_cast<unsigned char>(shortage);
      }
      threads.release(thread);
    };
    using Dynamic = Kokkos::Schedule<Kokkos::Dynamic>;
    Kokkos::RangePolicy<ExecutionSpace, Dynamic, Kokkos::IndexType<Index>> batches(
        0, (dueCount_ + batch - 1) / batch);
    batches.set_chunk_size(1);
    Kokkos::parallel_for("Ifpack2RSAI::buildColumns", batches, runBatch);
    ExecutionSpace().fence();
    return shortages;
  }

  void makeRoom(std::size_t threads) {
    if (std::max(capacity_.rows, capacity_.columns) > (1U << 28) || capacity_.block > (1U << 31)) {
      throw std::length_error(
          "a least-squares problem is too large; lower \"max column entries\", or do not set "
          "\"dense lines\" to \"keep\"");
    }
    loops_.reserve(threads);
    while (loops_.size() < threads) loops_.emplace_back(capacity_);
    finished_.growIfUsedUp();
    waiting_.growIfUsedUp();
  }

  ColumnSettings settings_;
  Lines<Scalar> initialPatterns_;
  Array<ColumnRecord<Scalar>> columns_;
  Array<Index> due_;  ///< The columns for the next pass.
  Index dueCount_ = 0;
  std::vector<Array<char>> earlierStorage_;
  Capacity capacity_;
  std::vector<Loop> loops_;  ///< One for each thread.
  Arena finished_;
  Arena waiting_;
};

template <class Scalar>
std::unique_ptr<ColumnBuilder<Scalar>> ColumnBuilder<Scalar>::create(
    const LocalMatrix<Scalar>& A, const ColumnSettings& settings,
    const Lines<Scalar>& initialPatterns, const FinishedColumns<Scalar>& earlier) {
  const auto with = [&](auto* rule) -> std::unique_ptr<ColumnBuilder> {
    using Rule = std::remove_pointer_t<decltype(rule)>;
    using Fast = PassScheduler<Scalar, ColumnLoop<Scalar, Rule, FastKernel<Scalar>>>;
    using Reference = PassScheduler<Scalar, ColumnLoop<Scalar, Rule, ReferenceKernel<Scalar>>>;
    if (settings.kernel == KernelChoice::fast) {
      return std::make_unique<Fast>(A, settings, initialPatterns, earlier);
    }
    return std::make_unique<Reference>(A, settings, initialPatterns, earlier);
  };
  switch (settings.growth) {
    case GrowthRule::spai:
      return with(static_cast<SpaiRule<Scalar>*>(nullptr));
    case GrowthRule::psai:
      return with(static_cast<PsaiRule<Scalar>*>(nullptr));
    case GrowthRule::rsai:
      break;
  }
  return with(static_cast<RsaiRule<Scalar>*>(nullptr));
}

}  // namespace Ifpack2RSAI
