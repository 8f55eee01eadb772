// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CELL_H
#define MAMP_CELL_H

#include "mamp-bearer.h"
#include "mamp-scheduler.h"

#include "ns3/channel.h"

namespace ns3::mamp
{

/** A base station's slot loop. It is also the Channel that routing sees as one network. */
class Cell : public Channel
{
  public:
    /** \return the object TypeId */
    static TypeId GetTypeId();
    /** Start at the next slot boundary. Slots count from time 0 in every cell. */
    Cell(Ptr<MampGnbNetDevice> gnb, std::shared_ptr<const ActiveCodebook> codebook);

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t index) const override;

    /** Add a user. */
    void Attach(Ptr<MampUeNetDevice> ue);
    /** \return the bearers on which a frame from a device of this cell reaches an address */
    std::vector<Bearer*> FindBearers(const MampNetDevice& from, Mac48Address to) const;
    /** \return the sum over the bearers */
    uint64_t GetPendingBytes() const;

    /** Make this the next version of the codebook. */
    void SetCodebook(std::shared_ptr<ActiveCodebook> codebook);
    /** \return the codebook from which users now choose */
    const std::shared_ptr<const ActiveCodebook>& GetCodebook() const;
    /** \return what users expect of H^H H */
    Eigen::MatrixXcd GetCovariance() const;
    /** \return the grid */
    const MampCarrier& GetCarrier() const;
    /** \return the MCS table, once started */
    const std::vector<MampMcs>& GetMcsTable() const;
    /** \return the error model, once started */
    const MampErrorModel& GetErrorModel() const;
    /** \return the CQI and MCS thresholds, once started */
    const LinkAdaptation& GetAdaptation() const;

  protected:
    void DoDispose() override;

  private:
    /** Make the models that the base station's attributes name, and run the first slot. */
    void Start();
    /** Take in feedback, and give the slot to a user. */
    void RunSlot();
    /** \return the room for data after pilots and reports, and after settling if `switching` */
    uint32_t CountResourceElements(bool switching) const;
    /** Put the slot on the air. */
    void Transmit(const Bearer* bearer);

    Ptr<MampGnbNetDevice> m_gnb;                      ///< The base station
    MampCarrier m_carrier;                            ///< The grid
    std::shared_ptr<const ActiveCodebook> m_codebook; ///< The present one
    std::vector<std::unique_ptr<Bearer>> m_bearers;   ///< In order of attachment
    Ptr<MampScheduler> m_scheduler;                   ///< Null before the start
    Ptr<MampErrorModel> m_errorModel;                 ///< Null before the start
    uint32_t m_mcsTable{0};                           ///< 0 before the start
    std::optional<LinkAdaptation> m_adaptation;       ///< Empty before the start
};

} // namespace ns3::mamp

#endif // MAMP_CELL_H
