// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FOREIGN_FORMATS_H
#define MAMP_FOREIGN_FORMATS_H

#include "mamp-input.h"

namespace ns3::mamp
{

/** Throw a MampError that says how to convert a file, if it starts like a format that we know of.
 */
void RefuseForeign(const std::string& name, std::string_view bytes, Wanted wanted);

} // namespace ns3::mamp

#endif // MAMP_FOREIGN_FORMATS_H
