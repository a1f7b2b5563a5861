// Division and powers for every type, where C's own results would not do.
#pragma once

#include <cmath>

#include "algebra/scalar_ops.hpp"

namespace bitgb::scalar {

// Smith's method (CACM 5, 1962), which does not overflow on the way to a finite quotient.
Complex<double> divide(Complex<double> x, Complex<double> y);
Complex<float> divide(Complex<float> x, Complex<float> y);

template <class T>
T divide(T x, T y) {
  return Div{}(x, y);
}

// NaN if either operand is, even in 1^NaN and NaN^0. Integers are raised as doubles, and saturate.
template <class T>
T power(T x, T y) {
  if constexpr (kIsFloat<T>) {
    return is_nan(x) || is_nan(y) ? std::numeric_limits<T>::quiet_NaN() : std::pow(x, y);
  } else {
    return convert<T>(std::pow(convert<double>(x), convert<double>(y)));
  }
}

// Exactly real where the operands are real and have a real power.
Complex<double> power(Complex<double> x, Complex<double> y);
Complex<float> power(Complex<float> x, Complex<float> y);

}  // namespace bitgb::scalar
