// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_COUPLING_FILE_H
#define MAMP_COUPLING_FILE_H

#include "ns3/mamp-coupling.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Saves and loads a MampCoupling as a CSV file, so that a full-wave solver need run only once.
 */
struct MampCouplingFile
{
    /**
     * Write a coupling, with what it holds for.
     * @param path the CSV file
     * @param coupling its matrices are written, and its sweep if it has one
     * @param geometry the dipoles that it is for; not a panel or imported patterns
     * @param frequency at which it holds, in hertz
     */
    static void Save(const std::string& path,
                     const MampCoupling& coupling,
                     const MampGeometry& geometry,
                     double frequency);

    /**
     * @param path the CSV file
     * @param geometry the elements, which must be those that the file was saved for
     * @param frequency in hertz, which must be the file's too
     * @return the coupling in the file
     */
    static MampCoupling Load(const std::string& path,
                             const MampGeometry& geometry,
                             double frequency);
};

} // namespace ns3

#endif // MAMP_COUPLING_FILE_H
