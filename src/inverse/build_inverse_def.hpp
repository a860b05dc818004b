#pragma once

#include "build/build_columns.hpp"
#include "build/initial_patterns.hpp"
#include "inverse/assemble.hpp"
#include "inverse/build_inverse.hpp"
#include "inverse/summaries.hpp"
#include "rescue/rescue.hpp"

namespace Ifpack2RSAI {

/// The settings, less what the last set-up found to be of no use.
template <class Scalar>
Settings firstAttempt(Settings settings, const Inverse<Scalar>* previous) {
  const bool followsGuarded = previous != nullptr && previous->split.rank == 0;
  if (settings.denseLines == DenseLines::automatic && followsGuarded) {
    settings.denseLines = DenseLines::guard;
  }
  return settings;
}

template <class Scalar>
Built<Scalar> buildInverse(const MatrixSource<Scalar>& source, const Settings& settings,
                           const Inverse<Scalar>* previous) {
  Spent spent;
  const auto reading = [&](const auto& step) {
    const Phase phase("Ifpack2RSAI: read A", spent.seconds.read);
    return step();
  };
  for (Settings attempt = firstAttempt(settings, previous);;) {
    Prepared<Scalar> prepared = prepare(reading(source), attempt);
    const Start<Scalar> start = reading([&] {
      return startOf(prepared, attempt.initialPattern, previous ? &previous->M : nullptr);
    });
    const Columns<Scalar> columns = buildColumns(prepared, start, attempt.forColumns());
    const Rescued<Scalar> rescued = rescue(prepared, columns, attempt);
    ((spent += prepared.spent) += columns.spent) += rescued.spent;
    if (rescued.retryWith) {
      attempt = *rescued.retryWith;
      continue;
    }
    const Frame<Scalar> frame = frameOf(std::move(prepared));
    Inverse<Scalar> inverse = assemble(frame, rescued.columns, spent.seconds.assemble);
    return {std::move(inverse), statisticsOf(frame, columns.tally, rescued, spent)};
  }
}

}  // namespace Ifpack2RSAI
