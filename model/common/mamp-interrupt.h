// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_INTERRUPT_H
#define MAMP_INTERRUPT_H

#include <atomic>

namespace ns3::mamp
{

/// The signal at which a program is to wind up, or 0. MampProgress then throws at its next step.
inline std::atomic<int> g_interrupt{0};

} // namespace ns3::mamp

#endif // MAMP_INTERRUPT_H
