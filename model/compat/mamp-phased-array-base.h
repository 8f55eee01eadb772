// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PHASED_ARRAY_BASE_H
#define MAMP_PHASED_ARRAY_BASE_H

#include "ns3/mamp-eigen.h"
#include "ns3/mamp-ns3-version.h"
#include "ns3/phased-array-model.h"

#include <functional>

namespace ns3
{

/**
 * @ingroup mamp
 * Fits an array of one port and one polarisation to PhasedArrayModel, whose pure virtual
 * methods and vector type depend on the ns-3 release. Scripts use MampAntennaArray.
 */
class MampPhasedArrayBase : public PhasedArrayModel
{
  public:
    /** @return the weights in force, even while the beamforming vector is their conjugate */
    Eigen::VectorXcd GetWeights() const;
    /**
     * For a channel model: say whether ns-3 will conjugate the weights, so that the array undoes
     * it.
     * @param conjugated whether the spectrum model is about to read the vector and conjugate it
     */
    void ExpectConjugation(bool conjugated);

#if MAMP_NS3_MINOR < 41
    uint64_t GetNumberOfElements() const override;
    std::pair<double, double> GetElementFieldPattern(Angles a) const override;
#else
    size_t GetNumElems() const override;
    std::pair<double, double> GetElementFieldPattern(Angles a, uint8_t polIndex = 0) const override;
    void SetNumVerticalPorts(uint16_t ports) override;
    void SetNumHorizontalPorts(uint16_t ports) override;
    void SetNumColumns(uint32_t columns) override;
    void SetNumRows(uint32_t rows) override;
    uint16_t GetNumVerticalPorts() const override;
    uint16_t GetNumHorizontalPorts() const override;
    uint16_t GetNumPorts() const override;
    uint8_t GetNumPols() const override;
    size_t GetVElemsPerPort() const override;
    size_t GetHElemsPerPort() const override;
    size_t GetNumElemsPerPort() const override;
    uint32_t GetNumColumns() const override;
    uint32_t GetNumRows() const override;
    double GetPolSlant() const override;
    bool IsDualPol() const override;
    uint16_t ArrayIndexFromPortIndex(uint16_t portIndex, uint16_t subElementIndex) const override;
    uint8_t GetElemPol(size_t elementIndex) const override;
#endif

  protected:
    /**
     * Give ns-3 the weights to apply.
     * @param weights one for each element
     */
    void Publish(const Eigen::VectorXcd& weights);
    /** Have ns-3 recompute this array's channels, on the releases that can. */
    void NotifyGeometryChanged();

  private:
    friend class MampThreeGppChannelModel;

    /** Refuse ns-3's two-ray model and Sionna's, if only that can be what uses this array. */
    void CheckChannels() const;
    /** @return the number of elements */
    virtual size_t CountElements() const = 0;
    /**
     * @param direction in the simulation's coordinates
     * @return the phi and theta components of an element's field
     */
    virtual std::pair<double, double> GetField(Angles direction) const = 0;

    /// Called once, when the spectrum model next asks how many weights it is to apply.
    mutable std::function<void()> m_beforeWeighting;
    Eigen::VectorXcd m_published; ///< The weights as ns-3 was last given them
    bool m_conjugated{false};     ///< Whether m_published is the conjugate of the true weights
    bool m_knowsItsEnd{false};    ///< Whether a channel model has called ExpectConjugation()
    bool m_awaitsCheck{false};    ///< Whether CheckChannels() has been scheduled
    mutable bool m_checkedChannels{false}; ///< Whether CheckChannels() has found a sound one
};

} // namespace ns3

#endif // MAMP_PHASED_ARRAY_BASE_H
