// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_TRAINER_H
#define MAMP_TEST_TRAINER_H

#include "ns3/mamp-codebook-helper.h"
#include "ns3/object-factory.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::mamp
{

/** @return a trainer with as many test channels as training channels */
inline Ptr<MampCodebookHelper>
MakeTrainer(const std::string& channel, uint32_t bits, uint32_t samples)
{
    return CreateObjectWithAttributes<MampCodebookHelper>("Channel",
                                                          StringValue(channel),
                                                          "Bits",
                                                          UintegerValue(bits),
                                                          "Samples",
                                                          UintegerValue(samples),
                                                          "TestSamples",
                                                          UintegerValue(samples));
}

} // namespace ns3::mamp

#endif // MAMP_TEST_TRAINER_H
