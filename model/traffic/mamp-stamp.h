// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STAMP_H
#define MAMP_STAMP_H

#include "ns3/nstime.h"
#include "ns3/tag.h"

namespace ns3::mamp
{

/** Says when some bytes were ready to send. As a byte tag it survives segments and tunnels. */
struct Stamp : Tag
{
    Time ready;         ///< From when their delay counts
    uint64_t packet{0}; ///< The uid of the packet that first had them

    /** @return the object TypeId */
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::mamp::Stamp")
                                .SetParent<Tag>()
                                .AddConstructor<Stamp>()
                                .HideFromDocumentation();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 2 * sizeof(uint64_t);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(ready.GetTimeStep());
        buffer.WriteU64(packet);
    }

    void Deserialize(TagBuffer buffer) override
    {
        ready = TimeStep(buffer.ReadU64());
        packet = buffer.ReadU64();
    }

    void Print(std::ostream& out) const override
    {
        out << "ready at " << ready;
    }
};

/** Have every node's IP stamp the packets that it sends, so that their delays are known. */
void StampPackets();

} // namespace ns3::mamp

#endif // MAMP_STAMP_H
