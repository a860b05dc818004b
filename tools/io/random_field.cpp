#include "io/random_field.hpp"

#include <cmath>
#include <numeric>

namespace Ifpack2RSAI::io {
namespace {

/// In [0, 1). It is not the library's hash, so that the problems stay the same if that changes.
double uniformNoise(std::uint64_t key) {
  std::uint64_t bits = key + 1;
  for (int round = 0; round < 3; ++round) {
    bits *= 0x9E3779B97F4A7C15U;
    bits ^= bits >> 29;
  }
  return static_cast<double>(bits >> 11) * 0x1p-53;
}

/// A Gaussian blur along one axis, which the walls mirror.
class Blur {
 public:
  Blur(std::int64_t n, double width) : n_(n), radius_(std::llround(4 * width)), weights_(n) {
    for (std::int64_t i = 0; i < n; ++i) {
      const RowRange sources = sourcesOf({i, i + 1});
      weights_[i].resize(sources.size());
      for (std::int64_t offset = -radius_; offset <= radius_; ++offset) {
        const double distance = static_cast<double>(offset) / width;
        weights_[i][mirrored(i + offset) - sources.first] += std::exp(-distance * distance / 2);
      }
    }
  }

  RowRange sourcesOf(RowRange places) const {
    return {std::max<std::int64_t>(places.first - radius_, 0), std::min(places.end + radius_, n_)};
  }

  /// `valueAt` gives the values along the axis.
  template <class Values>
  double at(std::int64_t place, const Values& valueAt) const {
    std::int64_t source = sourcesOf({place, place + 1}).first;
    double sum = 0;
    for (const double weight : weights_[place]) sum += weight * valueAt(source++);
    return sum;
  }

  /// What it multiplies the variance of white noise by, in the mean over the axis.
  double gain() const {
    double sum = 0;
    for (const auto& row : weights_)
      sum = std::inner_product(row.begin(), row.end(), row.begin(), sum);
    return sum / static_cast<double>(n_);
  }

 private:
  std::int64_t mirrored(std::int64_t place) const {
    const std::int64_t folded = (place < 0 ? -1 - place : place) % (2 * n_);
    return folded < n_ ? folded : 2 * n_ - 1 - folded;
  }

  std::int64_t n_;
  std::int64_t radius_;
  std::vector<std::vector<double>> weights_;
};

}  // namespace

// By the Box-Muller transform. Cells number under 2^31, so no two seeds share a hash.
double normalNoise(std::uint32_t seed, std::int64_t cell) {
  const std::uint64_t key = (std::uint64_t{seed} << 32) + 2 * static_cast<std::uint64_t>(cell);
  const double turn = 2 * std::acos(-1.0);
  return std::sqrt(-2 * std::log(1 - uniformNoise(key))) * std::cos(turn * uniformNoise(key + 1));
}

std::vector<double> randomField(std::int64_t n, std::uint32_t seed,
                                const std::array<double, 3>& widths, RowRange planes) {
  const std::array<Blur, 3> blurs = {Blur(n, widths[0]), Blur(n, widths[1]), Blur(n, widths[2])};
  const double deviation = std::sqrt(blurs[0].gain() * blurs[1].gain() * blurs[2].gain());
  const std::int64_t area = n * n;
  const RowRange sources = blurs[0].sourcesOf(planes);
  std::vector<double> noise(sources.size() * area);
  for (std::int64_t k = 0; k < sources.size() * area; ++k) {
    noise[k] = normalNoise(seed, sources.first * area + k);
  }

  std::vector<double> field;
  field.reserve(planes.size() * area);
  std::vector<double> once(area);
  std::vector<double> twice(area);
  for (std::int64_t plane = planes.first; plane < planes.end; ++plane) {
    for (std::int64_t k = 0; k < area; ++k) {
      once[k] = blurs[0].at(plane, [&](auto i) { return noise[(i - sources.first) * area + k]; });
    }
    for (std::int64_t k = 0; k < area; ++k) {
      twice[k] = blurs[1].at(k / n, [&](auto i) { return once[i * n + k % n]; });
    }
    for (std::int64_t k = 0; k < area; ++k) {
      const std::int64_t line = k - k % n;
      field.push_back(blurs[2].at(k % n, [&](auto i) { return twice[line + i]; }) / deviation);
    }
  }
  return field;
}

}  // namespace Ifpack2RSAI::io
