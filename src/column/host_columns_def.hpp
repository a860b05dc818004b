#pragma once

#include <atomic>
#include <stdexcept>

#include "column/factor_loop.hpp"
#include "column/fast_kernel.hpp"
#include "column/growth_rules.hpp"
#include "column/host_columns.hpp"
#include "core/deadline.hpp"

namespace Ifpack2RSAI {

template <class Scalar>
HostColumns<Scalar>::HostColumns(const ColumnSettings& settings, const ColumnSet<Scalar>& start,
                                 Index count, std::vector<Index> rows)
    : settings_(settings),
      start_(start),
      rows_(std::move(rows)),
      records_(recordsOf<Place::host>(start, count)),
      finished_(Offset{8} * count * (sizeof(Scalar) + sizeof(Index))),
      waiting_(0) {
  due_.reserve(count);
  for (Index c = 0; c < count; ++c) {
    if (start.states.size() == 0 || !start.states(c).isFinished) due_.push_back(c);
  }
}

template <class Scalar>
void HostColumns<Scalar>::advance(const LocalMatrix<Scalar>& A) {
  const auto with = [&](auto* rule) {
    using Rule = std::remove_pointer_t<decltype(rule)>;
    if (settings_.kernel == KernelChoice::fast)
      return advanceWith<ColumnLoop<Scalar, Rule, FastKernel<Scalar>>>(A);
    advanceWith<ColumnLoop<Scalar, Rule, ReferenceKernel<Scalar>>>(A);
  };
  switch (settings_.growth) {
    case GrowthRule::rsai:
      return with(static_cast<RsaiRule<Scalar>*>(nullptr));
    case GrowthRule::spai:
      return with(static_cast<SpaiRule<Scalar>*>(nullptr));
    case GrowthRule::psai:
      return with(static_cast<PsaiRule<Scalar>*>(nullptr));
    case GrowthRule::factor:
      return advanceWith<FactorLoop<Scalar>>(A);
  }
}

template <class Scalar>
std::vector<Index> HostColumns<Scalar>::withdraw(const std::function<bool(Index)>& isChosen) {
  const auto first = std::stable_partition(due_.begin(), due_.end(), std::not_fn(isChosen));
  std::vector<Index> chosen(first, due_.end());
  due_.erase(first, due_.end());
  return chosen;
}

template <class Scalar>
ColumnSet<Scalar> HostColumns<Scalar>::columns() const {
  return columnsOf<Place::host>(records_);
}

template <class Scalar>
template <class Loop>
void HostColumns<Scalar>::advanceWith(const LocalMatrix<Scalar>& A) {
  if (due_.empty()) return;
  // Each waiting column is finished or stored anew in this call, so the old arena can then go.
  const auto previous = std::exchange(waiting_, GrowingArena<Place::host>(A.rows.own.entries()));
  std::vector<Loop> loops;  // One for each thread.
  std::vector<Index> waiting;
  while (!due_.empty()) {
    const std::vector<unsigned char> shortages = runPass(A, loops);
    unsigned all = noShortage;
    Offset again = 0;
    for (Offset d = 0; d < due_.size(); ++d) {
      all |= shortages[d];
      if (shortages[d] == shortOfLines) {
        waiting.push_back(due_[d]);
      } else if (shortages[d] != noShortage) {
        due_[again++] = due_[d];
      }
    }
    due_.resize(again);
    if (capacity_.relieve(all)) loops.clear();
  }
  due_ = waiting;
}

template <class Scalar>
template <class Loop>
std::vector<unsigned char> HostColumns<Scalar>::runPass(const LocalMatrix<Scalar>& A,
                                                        std::vector<Loop>& loops) {
  using Host = Kokkos::DefaultHostExecutionSpace;
  if (std::max(capacity_.rows, capacity_.columns) > (1U << 28) || capacity_.block > (1U << 31)) {
    throw std::length_error(
        "a least-squares problem is too large; lower \"max column entries\", or do not set "
        "\"dense lines\" to \"keep\"");
  }
  const Kokkos::Experimental::UniqueToken<Host> tokens;
  const auto threads = static_cast<Index>(tokens.size());
  const Offset bytes = workspaceBytes<Loop>(capacity_);
  if (workspaces_.size() < threads * bytes)
    workspaces_ = allocate<char, Place::host>("workspaces", threads * bytes);
  while (static_cast<Index>(loops.size()) < threads) {
    Workspace room{capacity_, workspaces_.data() + loops.size() * bytes};
    loops.emplace_back(room);
  }

  const ColumnTask<Scalar> task{A, settings_, finished_.withRoom(), waiting_.withRoom()};
  const auto count = static_cast<Index>(due_.size());
  std::vector<unsigned char> shortages(count);
  // Neighbouring columns share much of A, so a thread takes several at a time.
  const Index batch = std::clamp(count / (64 * threads), 1, 256);
  // The first lack of room ends the pass, or many more columns would lose their work to it.
  std::atomic<Shortage> lack{noShortage};
  const auto runBatch = [&](Index b) {
    const auto thread = tokens.acquire();
    for (Index d = b * batch; d < std::min(count, (b + 1) * batch); ++d) {
      if ((d - b * batch) % 8 == 0 && Deadline::hasPassed()) break;
      Shortage shortage = lack.load(std::memory_order_relaxed);
      if (shortage == noShortage) {
        shortage = loops[thread].advance(task, rows_.empty() ? due_[d] : rows_[due_[d]],
                                         records_(due_[d]));
        if (shortage != noShortage && shortage != shortOfLines) lack = shortage;
      }
      shortages[d] = static_cast<unsigned char>(shortage);
    }
    tokens.release(thread);
  };
  Kokkos::RangePolicy<Host, Kokkos::Schedule<Kokkos::Dynamic>, Kokkos::IndexType<Index>> batches(
      0, (count + batch - 1) / batch);
  batches.set_chunk_size(1);
  Kokkos::parallel_for("Ifpack2RSAI::buildColumns", batches, runBatch);
  Host().fence();
  if (Deadline::hasPassed()) throw std::runtime_error(Deadline::message);
  return shortages;
}

}  // namespace Ifpack2RSAI
