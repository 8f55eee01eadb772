// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-statistics.h"

#include "mamp-error.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

namespace ns3
{

double
MampConfidence95(const Eigen::ArrayXd& values)
{
    MampRequire(values.size() >= 2, "a confidence interval needs at least two values");
    return gsl_cdf_tdist_Pinv(0.975, values.size() - 1) *
           gsl_stats_sd(values.data(), 1, values.size()) / std::sqrt(values.size());
}

} // namespace ns3
