// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-linear-algebra.h"

#include "mamp-error.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace ns3::mamp
{

using Eigen::MatrixXcd;

MatrixXcd
Solve(const MatrixXcd& a, const MatrixXcd& b, const char* what)
{
    if (a.size() == 0)
    {
        return b;
    }
    const Eigen::PartialPivLU<MatrixXcd> lu(a);
    const Eigen::VectorXd pivots = lu.matrixLU().diagonal().cwiseAbs2();
    MatrixXcd x = lu.solve(b);
    MampRequire(pivots.minCoeff() > 1e-30 * pivots.maxCoeff() && x.allFinite(),
                what,
                " is singular");
    return x;
}

MatrixXcd
Invert(const MatrixXcd& a, const char* what)
{
    return Solve(a, MatrixXcd::Identity(a.rows(), a.cols()), what);
}

MatrixXcd
Multiply(const MatrixXcd& a, const MatrixXcd& b)
{
    return a * b;
}

MatrixXcd
Project(const MatrixXcd& m, const MatrixXcd& x)
{
    return x.adjoint() * Multiply(m, x);
}

MatrixXcd
Reorder(const MatrixXcd& m, const std::vector<uint32_t>& order)
{
    return MatrixXcd::NullaryExpr(
        order.size(),
        order.size(),
        [&](Eigen::Index row, Eigen::Index col) { return m(order[row], order[col]); });
}

MatrixXcd
OuterGram(const MatrixXcd& x)
{
    MatrixXcd lower = MatrixXcd::Zero(x.rows(), x.rows());
    lower.selfadjointView<Eigen::Lower>().rankUpdate(x);
    return lower.selfadjointView<Eigen::Lower>();
}

MatrixXcd
HermitianPart(const MatrixXcd& m)
{
    return 0.5 * (m + m.adjoint());
}

MatrixXcd
Whiten(const MatrixXcd& power)
{
    const Eigen::LLT<MatrixXcd> cholesky(power);
    MampRequire(
        cholesky.info() == Eigen::Success,
        "some drive of the array accepts no power: its active elements are too close together");
    return cholesky.matrixU().solve(MatrixXcd::Identity(power.rows(), power.cols()));
}

bool
IsPositiveDefiniteInPlace(MatrixXcd& hermitian)
{
    // Eigen::LLT also estimates a norm, which triples the time at the sizes that searches use.
    const Eigen::Index n = hermitian.rows();
    for (Eigen::Index k = 0; k < n; ++k)
    {
        const double pivot = hermitian(k, k).real();
        if (pivot <= 0)
        {
            return false;
        }
        for (Eigen::Index col = k + 1; col < n; ++col)
        {
            const std::complex<double> factor = std::conj(hermitian(col, k)) / pivot;
            hermitian.col(col).tail(n - col) -= factor * hermitian.col(k).tail(n - col);
        }
    }
    return true;
}

Eigen::VectorXd
Eigenvalues(const MatrixXcd& hermitian)
{
    return Eigen::SelfAdjointEigenSolver<MatrixXcd>(hermitian, Eigen::EigenvaluesOnly)
        .eigenvalues();
}

double
LargestEigenvalue(const MatrixXcd& hermitian)
{
    if (hermitian.rows() == 2)
    {
        const double mean = (hermitian(0, 0).real() + hermitian(1, 1).real()) / 2;
        const double offset = hermitian(0, 0).real() - mean;
        return mean + std::sqrt(offset * offset + std::norm(hermitian(1, 0)));
    }
    return Eigenvalues(hermitian).maxCoeff();
}

double
GetLayerEigenvalue(const MatrixXcd& hermitian, uint32_t layers)
{
    if (layers == 1)
    {
        return LargestEigenvalue(hermitian);
    }
    const double product = hermitian.rows() == 2 ? hermitian(0, 0).real() * hermitian(1, 1).real() -
                                                       std::norm(hermitian(1, 0))
                                                 : Eigenvalues(hermitian).tail<2>().prod();
    return std::sqrt(std::max(product, 0.0));
}

MatrixXcd
MapEigenvalues(const MatrixXcd& hermitian, const std::function<double(double)>& map)
{
    const Eigen::SelfAdjointEigenSolver<MatrixXcd> solver(hermitian);
    const Eigen::VectorXcd mapped = solver.eigenvalues().unaryExpr(map);
    return Project(mapped.asDiagonal(), solver.eigenvectors().adjoint());
}

MatrixXcd
SquareRoot(const MatrixXcd& m, const char* what)
{
    if (m.isDiagonal(0))
    {
        return m.diagonal().cwiseSqrt().asDiagonal();
    }
    // Denman-Beavers iteration. Eigen's own matrix root is in its unsupported modules.
    MatrixXcd root = m;
    MatrixXcd inverseRoot = MatrixXcd::Identity(m.rows(), m.cols());
    for (int step = 0; step < 100; ++step)
    {
        const MatrixXcd next = 0.5 * (root + Invert(inverseRoot, what));
        inverseRoot = 0.5 * (inverseRoot + Invert(root, what));
        const bool converged = next.isApprox(root, 1e-12);
        root = next;
        if (converged)
        {
            return root;
        }
    }
    MampFail(what, " has no square root");
}

Eigenpair
PrincipalEigenpair(const MatrixXcd& r, const MatrixXcd& power)
{
    return PrincipalEigenpairs(r, power, 1).front();
}

std::vector<Eigenpair>
PrincipalEigenpairs(const MatrixXcd& r, const MatrixXcd& power, uint32_t count)
{
    const MatrixXcd whitening = Whiten(power);
    const Eigen::SelfAdjointEigenSolver<MatrixXcd> solver(Project(r, whitening));
    std::vector<Eigenpair> pairs;
    for (Eigen::Index k = r.rows() - 1; pairs.size() < count; --k)
    {
        pairs.push_back(
            {solver.eigenvalues()(k), Multiply(whitening, solver.eigenvectors().col(k))});
    }
    return pairs;
}

} // namespace ns3::mamp
