#pragma once

// The steps of the constraint method (Korst-Fagundes, Xie and Snelgrove) at one frequency, for a
// matrix with a row for each seat and a column for each speaker. Eigenvalues need it square.

#include "core/model/design_settings.h"
#include "core/numeric/matrix.h"

namespace evenseat {

/// Past this a matrix is singular as far as 32-bit samples can tell.
inline constexpr double highestCondition = 1e6;

/// The ratio of the largest to the smallest of some magnitudes, given in falling order.
double conditionOf(const Eigen::VectorXd& magnitudes);
double conditionNumber(const Matrix& paths, ConditionKind kind);

/// The pattern of seat levels and phases that the speakers can hardly produce, of length 1.
Vector badDirection(const Matrix& paths, ConditionKind kind);

/// The nearest pattern to `wish` with nothing along any of the directions.
Vector projectOff(const Vector& wish, const std::vector<Vector>& directions);

/// The inverse, or the least-squares one where the matrix is not square.
Matrix directInverse(const Matrix& paths);

/// The new inverse at a pick: the direct one without its weakest part.
Matrix newInverseAtPick(const Matrix& paths, ConditionKind kind);

/// The new inverse elsewhere: it equals the direct one for `pattern`, and ignores all else.
Matrix newInverse(const Matrix& direct, const Vector& pattern);

/// How much less drive `pattern` takes than equal seats do, at the same total loudness.
double driveSavedDb(const Matrix& paths, const Vector& pattern);

} // namespace evenseat
