// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NR_CHOICE_H
#define MAMP_NR_CHOICE_H

#include "ns3/ideal-beamforming-algorithm.h"
#include "ns3/nr-spectrum-phy.h"

namespace ns3::mamp
{

/** The beams of a link's two ends. */
struct NrChoice
{
    BeamformingVectorPair beams; ///< For their managers, the base station's first
    double gain;                 ///< Of both antennas and the fading, over the band
};

/** @return the best codewords of a link now, given the beams that a method finds for any stock end
 */
NrChoice ChooseBeams(Ptr<NrSpectrumPhy> gnb,
                     Ptr<NrSpectrumPhy> ue,
                     const IdealBeamformingAlgorithm& method);

/** @return the power that a user would receive on those beams, in dBm */
double GetBestPowerDbm(Ptr<NrSpectrumPhy> gnb,
                       Ptr<NrSpectrumPhy> ue,
                       const IdealBeamformingAlgorithm& method);

} // namespace ns3::mamp

#endif // MAMP_NR_CHOICE_H
