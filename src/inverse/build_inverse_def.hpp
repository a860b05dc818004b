#pragma once

#include "inverse/assemble.hpp"
#include "inverse/build_columns.hpp"
#include "inverse/build_inverse.hpp"
#include "inverse/initial_patterns.hpp"
#include "inverse/summaries.hpp"
#include "rescue/rescue.hpp"

namespace Ifpack2RSAI {

/// The settings, less what the last set-up found to be of no use.
template <class Scalar>
Settings firstAttempt(Settings settings, const Reusable<Scalar>* previous) {
  if (previous == nullptr) return settings;
  settings.isStrict = previous->isStrict;
  if (settings.denseLines == DenseLines::automatic && !previous->hasSplit) {
    settings.denseLines = DenseLines::guard;
  }
  return settings;
}

template <class Scalar>
Built<Scalar> buildInverse(const MatrixSource<Scalar>& source, const Settings& settings,
                           const Reusable<Scalar>* previous) {
  Costs costs;
  bool wasInDoubt = false;
  const auto reading = [&](const auto& step) {
    const Phase phase("Ifpack2RSAI: read A", costs.seconds.read);
    return step();
  };
  const Scales* const scales =
      previous && previous->side == settings.side ? &previous->scales : nullptr;
  for (Settings attempt = firstAttempt(settings, previous);;) {
    Prepared<Scalar> prepared = prepare(reading(source), attempt, scales);
    const Start<Scalar> start =
        reading([&] { return startOf(prepared, attempt.initialPattern, previous); });
    const Columns<Scalar> columns = buildColumns(prepared, start, attempt.forColumns());
    wasInDoubt = wasInDoubt || isInDoubt(columns.tally, prepared.frame) ||
                 (!attempt.isJudged && attempt.rescues() && leavesAColumnOut(prepared, columns));
    const Rescued<Scalar> rescued = rescue(prepared, columns, attempt);
    ((costs += prepared.costs) += columns.costs) += rescued.costs;
    if (rescued.retryWith) {
      attempt = *rescued.retryWith;
      continue;
    }
    const Frame<Scalar> frame = frameOf(std::move(prepared));
    const Inverse<Scalar> inverse = assemble(frame, rescued.columns, costs.seconds.assemble);
    return {inverse,
            {rescued.columns.patterns(), frame.scales, frame.side, frame.split.rank > 0,
             attempt.isStrict},
            statisticsOf(frame, columns.tally, rescued, attempt.column),
            costs,
            wasInDoubt || costs.trialIterations > 0,
            rescued.hasSpentItsShare};
  }
}

}  // namespace Ifpack2RSAI
