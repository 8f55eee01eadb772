// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LINEAR_ALGEBRA_H
#define MAMP_LINEAR_ALGEBRA_H

#include <Eigen/Core>

#include <functional>
#include <vector>

// Eigen's decompositions are slow to compile, so they are instantiated once, behind these.

namespace ns3::mamp
{

/** @return the solution X of A X = B; throws MampError naming `what` if A is singular. */
Eigen::MatrixXcd Solve(const Eigen::MatrixXcd& a, const Eigen::MatrixXcd& b, const char* what);

/** @return the inverse of A; throws MampError naming `what` if A is singular. */
Eigen::MatrixXcd Invert(const Eigen::MatrixXcd& a, const char* what);

/** @return the matrix product A B. */
Eigen::MatrixXcd Multiply(const Eigen::MatrixXcd& a, const Eigen::MatrixXcd& b);

/** @return X^H M X. */
Eigen::MatrixXcd Project(const Eigen::MatrixXcd& m, const Eigen::MatrixXcd& x);

/** @return a square matrix with its rows and columns taken in an order, counted from 0. */
Eigen::MatrixXcd Reorder(const Eigen::MatrixXcd& m, const std::vector<uint32_t>& order);

/** @return X X^H. */
Eigen::MatrixXcd OuterGram(const Eigen::MatrixXcd& x);

/** @return (M + M^H) / 2. */
Eigen::MatrixXcd HermitianPart(const Eigen::MatrixXcd& m);

/** @return W with W^H P W = I; throws MampError unless the power form P is positive definite. */
Eigen::MatrixXcd Whiten(const Eigen::MatrixXcd& power);

/** @return whether a Hermitian matrix is positive definite. The matrix is overwritten. */
bool IsPositiveDefiniteInPlace(Eigen::MatrixXcd& hermitian);

/** @return the eigenvalues of a Hermitian matrix, in ascending order. */
Eigen::VectorXd Eigenvalues(const Eigen::MatrixXcd& hermitian);

/** @return the largest eigenvalue of a Hermitian matrix. */
double LargestEigenvalue(const Eigen::MatrixXcd& hermitian);

/** @return the geometric mean of its largest eigenvalues, one for each of one or two layers. */
double GetLayerEigenvalue(const Eigen::MatrixXcd& hermitian, uint32_t layers);

/** @return the Hermitian matrix with `map` applied to each eigenvalue. */
Eigen::MatrixXcd MapEigenvalues(const Eigen::MatrixXcd& hermitian,
                                const std::function<double(double)>& map);

/** @return the principal square root of a matrix with no eigenvalue on the negative real axis. */
Eigen::MatrixXcd SquareRoot(const Eigen::MatrixXcd& m, const char* what);

/** An eigenvalue of R u = mu P u, and its vector, scaled to u^H P u = 1. */
struct Eigenpair
{
    double value;            ///< mu
    Eigen::VectorXcd vector; ///< u
};

/** @return the principal solution of R u = mu P u. */
Eigenpair PrincipalEigenpair(const Eigen::MatrixXcd& r, const Eigen::MatrixXcd& power);

/** @return its first solutions, largest first. They are orthogonal in P. */
std::vector<Eigenpair> PrincipalEigenpairs(const Eigen::MatrixXcd& r,
                                           const Eigen::MatrixXcd& power,
                                           uint32_t count);

} // namespace ns3::mamp

#endif // MAMP_LINEAR_ALGEBRA_H
