#include "core/numeric/matrix.h"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/SVD>

#include <utility>

namespace evenseat {

SingularParts singularParts(const Matrix& matrix) {
    const Eigen::JacobiSVD<Matrix, Eigen::HouseholderQRPreconditioner> svd(
        matrix, Eigen::ComputeThinU | Eigen::ComputeThinV);
    return {svd.matrixU(), svd.singularValues(), svd.matrixV()};
}

EigenParts eigenParts(const Matrix& square) {
    const Eigen::ComplexEigenSolver<Matrix> solver(square); // sorts by rising magnitude
    return {solver.eigenvalues().reverse(), solver.eigenvectors().rowwise().reverse()};
}

Eigen::VectorXd singularValues(const Matrix& matrix) {
    const Matrix tall = matrix.rows() >= matrix.cols() ? matrix : Matrix(matrix.adjoint());
    const Matrix gram = tall.adjoint() * tall;
    const Eigen::SelfAdjointEigenSolver<Matrix> solver(gram, Eigen::EigenvaluesOnly);
    return solver.eigenvalues().reverse().cwiseMax(0).cwiseSqrt();
}

Matrix inverseOf(const Matrix& square) {
    return square.partialPivLu().inverse();
}

Matrix positiveInverseOf(const Matrix& square) {
    // Gauss-Jordan needs no pivoting here, and on small matrices is several times quicker than
    // Eigen's blocked solvers. Designs call it for thousands of frequencies.
    Matrix result = square;
    const Eigen::Index size = result.rows();
    for (Eigen::Index pivot = 0; pivot < size; ++pivot) {
        const double scale = 1 / result(pivot, pivot).real();
        result(pivot, pivot) = 1;
        result.col(pivot) *= scale;
        for (Eigen::Index column = 0; column < size; ++column) {
            if (column == pivot)
                continue;
            const std::complex<double> factor = std::exchange(result(pivot, column), 0);
            result.col(column) -= factor * result.col(pivot);
        }
    }
    return result;
}

} // namespace evenseat
