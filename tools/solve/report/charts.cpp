#include "solve/report/charts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <iterator>

#include "solve/driver/text.hpp"
#include "solve/report/verdict.hpp"

namespace Ifpack2RSAI::cli {
namespace {

// The plotting area inside a picture, which leaves room for the labels of its axes.
constexpr double pictureWidth = 480;
constexpr double pictureHeight = 300;
constexpr double plotLeft = 60;
constexpr double plotRight = 460;
constexpr double plotTop = 20;
constexpr double plotBottom = 255;

double xAt(double share) { return plotLeft + share * (plotRight - plotLeft); }
double yAt(double share) { return plotBottom - share * (plotBottom - plotTop); }

std::string at(double coordinate) { return concat(std::fixed, std::setprecision(1), coordinate); }

std::string picture(double width, double height, const std::string& kind, const std::string& body) {
  return concat("<svg role='img' aria-label='", kind, "' class='", kind, "' viewBox='0 0 ", width,
                ' ', height, "'>", body, "</svg>");
}

std::string label(double x, double y, const char* anchor, const std::string& text) {
  return concat("<text x='", at(x), "' y='", at(y), "' text-anchor='", anchor, "'>", text,
                "</text>");
}

std::string line(const char* kind, double x1, double y1, double x2, double y2) {
  return concat("<path class='", kind, "' d='M", at(x1), ' ', at(y1), 'L', at(x2), ' ', at(y2),
                "'/>");
}

std::string bar(double x, double y, double width, double height, const std::string& tooltip) {
  return concat("<rect x='", at(x), "' y='", at(y), "' width='", at(width), "' height='",
                at(height), "'><title>", tooltip, "</title></rect>");
}

std::string yTick(double share, const std::string& text) {
  return line("grid", plotLeft, yAt(share), plotRight, yAt(share)) +
         label(plotLeft - 6, yAt(share) + 4, "end", text);
}

std::string xTick(double share, const std::string& text) {
  return line("grid", xAt(share), plotBottom, xAt(share), plotBottom + 4) +
         label(xAt(share), plotBottom + 18, "middle", text);
}

std::string xTitle(const std::string& text) {
  return label(xAt(0.5), pictureHeight - 6, "middle", text);
}

constexpr std::size_t legendColumns = 3;
constexpr double legendRowHeight = 16;

/// Under the plot, in rows. The name is one that the factory has accepted.
std::string legendEntry(std::size_t place, const std::string& name) {
  const std::size_t row = place / legendColumns;
  const double x = pictureWidth * static_cast<double>(place % legendColumns) / legendColumns;
  const double y = pictureHeight + legendRowHeight * (static_cast<double>(row) + 0.5);
  return line("key", x, y, x + 12, y) + label(x + 16, y + 4, "start", name);
}

/// A step of 1, 2 or 5 times a power of ten that cuts [0, largest] into at most five parts.
std::int64_t tickStep(std::int64_t largest) {
  for (std::int64_t power = 1;; power *= 10) {
    for (const int factor : {1, 2, 5}) {
      if (5 * power * factor >= largest) return power * factor;
    }
  }
}

/// 0, 1, 3, 10, 30, 100, ...
std::int64_t nextOnLogarithmicAxis(std::int64_t tick) {
  return tick == 0 ? 1 : tick % 3 == 0 ? tick / 3 * 10 : 3 * tick;
}

/// At most about 600 points: the last, and the lowest and highest of each stretch.
std::vector<HistoryPoint> thinned(const std::vector<HistoryPoint>& history) {
  const auto byResidual = [](const auto& a, const auto& b) { return a.residual < b.residual; };
  const auto stretch = static_cast<std::ptrdiff_t>(history.size() / 300 + 1);
  std::vector<HistoryPoint> points;
  for (auto first = history.begin(); first != history.end();) {
    const auto last = first + std::min(stretch, history.end() - first);
    const auto [lowest, highest] = std::minmax_element(first, last, byResidual);
    points.push_back(*std::min(lowest, highest));
    if (lowest != highest) points.push_back(*std::max(lowest, highest));
    first = last;
  }
  if (stretch > 1) points.push_back(history.back());
  return points;
}

}  // namespace

std::string patternChart(const Pattern& pattern) {
  constexpr int shades = 4;
  const auto fullest =
      static_cast<double>(*std::max_element(pattern.counts.begin(), pattern.counts.end()));
  const auto shadeOf = [&](int row, int column) {
    const auto count = static_cast<double>(pattern.counts[row * pattern.size + column]);
    if (count == 0) return 0;
    return static_cast<int>(std::ceil(shades * std::log1p(count) / std::log1p(fullest)));
  };
  // One stroke for each run of cells of the same shade.
  std::array<std::string, shades + 1> strokes;
  for (int row = 0; row < pattern.size; ++row) {
    for (int column = 0, end = 0; column < pattern.size; column = end) {
      const int shade = shadeOf(row, column);
      while (end < pattern.size && shadeOf(row, end) == shade) ++end;
      strokes.at(shade) += concat('M', column, ' ', row, 'h', end - column);
    }
  }
  std::string body;
  for (int shade = 1; shade <= shades; ++shade) {
    body += concat("<path transform='translate(0 .5)' opacity='", (shade + 1.0) / (shades + 1),
                   "' d='", strokes.at(shade), "'/>");
  }
  return picture(pattern.size, pattern.size, "pattern", body);
}

std::string convergenceChart(const std::vector<Trial>& all) {
  const double tolerance = all.front().settings.solver.tolerance;
  std::vector<Trial> trials;
  std::copy_if(all.begin(), all.end(), std::back_inserter(trials), [](const Trial& trial) {
    return !trial.wasSkipped() && (trial.solve.converged() || trial.solve.iterations > 0);
  });
  const int low = static_cast<int>(std::floor(std::log10(tolerance))) - 2;
  int high = 0;
  int last = 1;
  std::vector<std::vector<HistoryPoint>> curves;
  for (const Trial& trial : trials) {
    std::vector<HistoryPoint>& points = curves.emplace_back(thinned(trial.solve.history));
    if (points.size() < 2)
      points = {{0, 1}, {trial.solve.iterations, trial.solve.relativeResidual}};
    for (const HistoryPoint& point : points) {
      high = std::max(
          high, static_cast<int>(std::ceil(std::log10(std::clamp(point.residual, 1.0, 1e30)))));
    }
    last = std::max({last, trial.solve.iterations, points.back().iteration});
  }
  const auto shareOf = [&](double residual) {
    return std::clamp((std::log10(residual) - low) / (high - low), 0.0, 1.0);
  };

  // On an even axis, the methods that win would be squeezed against its start by those that do not.
  const bool isLogarithmic = std::any_of(trials.begin(), trials.end(), [&](const Trial& trial) {
    return trial.solve.converged() && last > 20 && 5 * trial.solve.iterations < last;
  });
  const auto placeOf = [&](double iteration) {
    return isLogarithmic ? std::log1p(iteration) / std::log1p(last) : iteration / last;
  };

  std::string body = xTitle(isLogarithmic ? "iteration, on a logarithmic scale" : "iteration");
  for (int exponent = high; exponent >= low; exponent -= static_cast<int>(tickStep(high - low))) {
    body += yTick(shareOf(std::pow(10.0, exponent)), concat("1e", exponent));
  }
  for (std::int64_t tick = 0; tick <= last;
       tick = isLogarithmic ? nextOnLogarithmicAxis(tick) : tick + tickStep(last))
    body += xTick(placeOf(static_cast<double>(tick)), concat(tick));
  const double y = yAt(shareOf(tolerance));
  body +=
      line("mark", plotLeft, y, plotRight, y) + label(plotLeft + 4, y - 5, "start", "tolerance");
  int colour = -1;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    // A method that comes again, under another solver, keeps its colour.
    const bool comesAgain = i > 0 && trials[i].settings.preconditioner.name ==
                                         trials[i - 1].settings.preconditioner.name;
    if (!comesAgain) ++colour;
    body += concat("<g class='method", colour, comesAgain ? " again" : "", "'><polyline points='");
    for (const HistoryPoint& point : curves[i]) {
      body += concat(at(xAt(placeOf(point.iteration))), ',', at(yAt(shareOf(point.residual))), ' ');
    }
    body += "'/>";
    if (curves.size() > 1) body += legendEntry(i, labelOf(trials[i], all));
    body += "</g>";
  }
  const std::size_t legendRows =
      curves.size() > 1 ? (curves.size() + legendColumns - 1) / legendColumns : 0;
  return picture(pictureWidth, pictureHeight + legendRowHeight * static_cast<double>(legendRows),
                 "convergence", body);
}

std::string residualHistogram(const Statistics& statistics, std::optional<double> epsilon) {
  const auto& counts = statistics.residualHistogram;
  const std::int64_t tallest =
      std::max<std::int64_t>(1, *std::max_element(counts.begin(), counts.end()));
  const auto shareOf = [&](std::int64_t count) {
    return static_cast<double>(count) / static_cast<double>(tallest);
  };
  std::string body = xTitle("residual norm");
  for (std::int64_t count = 0; count <= tallest; count += tickStep(tallest)) {
    body += yTick(shareOf(count), concat(count));
  }
  for (int fifth = 0; fifth <= 5; ++fifth) body += xTick(fifth / 5.0, concat(fifth / 5.0));
  const double binWidth = 1.0 / Statistics::histogramBins;
  for (int bin = 0; bin < Statistics::histogramBins; ++bin) {
    if (counts.at(bin) == 0) continue;
    // A few bad columns matter, and must show beside a million good ones.
    const double height = std::max(2.0, plotBottom - yAt(shareOf(counts.at(bin))));
    body += bar(xAt(bin * binWidth) + 1, plotBottom - height, xAt(binWidth) - plotLeft - 2, height,
                counted(counts.at(bin), "column"));
  }
  if (epsilon) {
    const double x = xAt(std::min(*epsilon, 1.0));
    body += line("mark", x, plotTop, x, plotBottom) + label(x, plotTop - 6, "middle", "epsilon");
  }
  return picture(pictureWidth, pictureHeight, "histogram", body);
}

std::string timeChart(const std::vector<std::pair<std::string, double>>& seconds) {
  const double rowHeight = 28;
  const double barLeft = 160;
  const double fullWidth = 240;
  double longest = 1e-9;
  for (const auto& phase : seconds) longest = std::max(longest, phase.second);
  std::string body;
  double y = 0;
  for (const auto& [name, time] : seconds) {
    const double width = fullWidth * time / longest;
    body += label(barLeft - 8, y + 18, "end", name) + bar(barLeft, y + 4, width, 20, name) +
            label(barLeft + width + 6, y + 18, "start", rounded(time) + " s");
    y += rowHeight;
  }
  return picture(pictureWidth, y, "times", body);
}

}  // namespace Ifpack2RSAI::cli
