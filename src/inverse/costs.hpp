#pragma once

#include "Ifpack2RSAI_Statistics.hpp"
#include "sparse/team.hpp"

namespace Ifpack2RSAI {

/// Runs a set-up under Team::together(). Its closing reduction turns the seconds and counts that
/// the set-up returns for this rank into those of all ranks.
Statistics setUpTogether(const Team& team, const std::function<Statistics()>& setUp);

}  // namespace Ifpack2RSAI
