// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_EIGEN_H
#define MAMP_EIGEN_H

#include "ns3/mamp-ns3-version.h"

// Eigen has a directory of its own, which ns-3's Python bindings do not search.
#if __has_include(<Eigen/Core>)
#include <Eigen/Core>
#else
#include MAMP_EIGEN_CORE
#endif

#endif // MAMP_EIGEN_H
