// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FILE_RAY_SOURCE_H
#define MAMP_FILE_RAY_SOURCE_H

#include "ns3/mamp-traced-ray-source.h"

namespace ns3
{

/**
 * @ingroup mamp
 * A MampTracedRaySource that reads its table from a file. The default of its attribute File, which
 * is the flag --rays, makes one the RaySource of every channel that is given no other.
 */
class MampFileRaySource : public MampTracedRaySource
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

  private:
    /** Attribute setter. */
    void SetFile(std::string path);
    /** Attribute getter. */
    std::string GetFile() const;

    std::string m_file; ///< The path of the table; empty for none
};

} // namespace ns3

#endif // MAMP_FILE_RAY_SOURCE_H
