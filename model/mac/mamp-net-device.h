// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NET_DEVICE_H
#define MAMP_NET_DEVICE_H

#include "ns3/mac48-address.h"
#include "ns3/mamp-link-records.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/queue-size.h"
#include "ns3/traced-callback.h"

namespace ns3
{

class MampMac;

/**
 * @ingroup mamp
 * The base class of MampGnbNetDevice and MampUeNetDevice, which joins them to ns-3's IP stack. To
 * that stack a cell is a broadcast network on which users hear only their base station, which
 * forwards IPv4 from one to another.
 *
 * Traced packets carry an Ethernet header, so that pcap tools read them; it takes no air time.
 */
class MampNetDevice : public NetDevice
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();
    MampNetDevice();
    ~MampNetDevice() override;

    /** @return the cell, whose devices are the base station and then its users; or null */
    Ptr<Channel> GetChannel() const override;
    /** @return the MAC, whose attributes hold the scheduler, error model or CSI estimator */
    Ptr<Object> GetMac() const;

    void SetIfIndex(const uint32_t index) override;
    uint32_t GetIfIndex() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(const uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocolNumber) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& dest,
                  uint16_t protocolNumber) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;

    /**
     * Signature of the Drop trace source.
     * @param packet the lost one, with its Ethernet header
     * @param reason why it was dropped
     */
    typedef void (*DropTracedCallback)(Ptr<const Packet> packet, MampDropReason reason);

  protected:
    /** @param mac that of a base station or a user, which the device then owns */
    explicit MampNetDevice(Ptr<MampMac> mac);
    void DoInitialize() override;
    void DoDispose() override;
    /** Let go of the node, the MAC's queues and the stack. DoDispose() does this. */
    void Release();

  private:
    /** Hand a frame to the stack. */
    void Receive(Ptr<const Packet> frame);
    /** Give a frame to the node, in whose context this must run. */
    void PassUp(Ptr<const Packet> frame);

    Ptr<Node> m_node;                                 ///< The node that owns it
    Ptr<MampMac> m_mac;                               ///< The MAC; never null
    Mac48Address m_address;                           ///< Link address
    uint32_t m_ifIndex{0};                            ///< Index on the node
    uint16_t m_mtu{0};                                ///< The longest packet, in bytes
    ReceiveCallback m_receive;                        ///< The stack
    PromiscReceiveCallback m_promiscReceive;          ///< Sniffers
    TracedCallback<Ptr<const Packet>> m_rxTrace;      ///< MacRx
    TracedCallback<Ptr<const Packet>> m_snifferTrace; ///< Sniffer
};

} // namespace ns3

#endif // MAMP_NET_DEVICE_H
