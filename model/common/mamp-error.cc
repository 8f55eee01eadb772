// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-error.h"

namespace ns3::mamp
{

std::string
JoinParts(std::initializer_list<Printable> parts)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    for (const Printable& part : parts)
    {
        part.print(text, part.value);
    }
    return text.str();
}

void
FailWith(std::initializer_list<Printable> parts)
{
    throw MampError(JoinParts(parts));
}

} // namespace ns3::mamp
