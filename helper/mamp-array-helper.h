// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ARRAY_HELPER_H
#define MAMP_ARRAY_HELPER_H

#include "ns3/mamp-array.h"
#include "ns3/mamp-nec.h"
#include "ns3/mamp-settings.h"
#include "ns3/object.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Makes a MampArray from settings. Rings, loads, feed and frequency are the attributes of
 * MampAntennaArray; this helper's own attributes bring in a solver or a user's files.
 */
class MampArrayHelper : public Object, public MampSettingsHolder
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Set an attribute of MampAntennaArray, such as Active or OnReactance. */
    void SetArrayAttribute(const std::string& name, const AttributeValue& value);

    /** @return the array that the settings describe; throws MampError if there is none */
    MampArray Build() const;

    /**
     * @return another geometry with the settings' loads, feed, frequency and kind of coupling.
     * Files describe one array only, so they give way to nec if it is set, or else to induced EMF.
     */
    MampArray Build(const MampGeometry& geometry) const;

    /** @return the fully active reference with this many elements, at the settings' spacing */
    MampArray BuildFullyActive(uint32_t active) const;

    /**
     * @return MampArray::AtFrequency() of an array that this helper built, with its coupling
     * solved or read again. Throws MampError unless that is from nec or a Touchstone file.
     */
    MampArray BuildAtFrequency(const MampArray& array, double frequency) const;

    /** @return the geometry alone, without running a solver */
    MampGeometry GetGeometry() const;
    /** @return the frequency in hertz */
    double GetFrequency() const;
    /** @return the feed */
    MampFeed GetFeed() const;
    /** @return the settings of the full-wave solver */
    MampNec GetNec() const;

  private:
    /** @return a geometry and its coupling with the settings' loads, feed and frequency */
    MampArray Assemble(const MampGeometry& geometry, const MampCoupling& coupling) const;
    /** @return the settings, with what SetArrayAttribute() has been given */
    MampSettings GetArraySettings() const;
    /** @return each element's port among this many, from 0 */
    std::vector<uint32_t> GetPortOrder(uint32_t count) const;
    /** @return the Touchstone file's coupling */
    MampCoupling Import(const MampGeometry& geometry, double frequency) const;
    /** @return how many of an imported antenna's ports are driven */
    uint32_t CountActive(uint32_t ports) const;
    /** @return the elements and the coupling of the pattern files and the Touchstone file */
    std::pair<MampGeometry, MampCoupling> ImportPatterns(double frequency) const;

    std::map<std::string, Ptr<AttributeValue>> m_chosen; ///< By SetArrayAttribute()
    std::string m_coupling;                              ///< induced-emf or nec
    std::string m_geometryFile;                          ///< May be empty
    std::string m_geometryUnit;                          ///< May be empty
    std::string m_touchstoneFile;                        ///< May be empty
    std::string m_waves;                                 ///< May be empty
    std::string m_ports;                                 ///< May be empty
    std::string m_patternFiles;                          ///< May be empty
    double m_patternPower{0};                            ///< Watt; 0 for the files' own
    std::string m_patternUp;                             ///< An axis
    std::string m_couplingFile;                          ///< May be empty
    double m_dipoleLength{0};                            ///< Wavelengths
    double m_wireRadius{0};                              ///< Metres
    uint32_t m_segments{0};                              ///< For each dipole
    std::string m_necProgram;                            ///< Name or path
};

} // namespace ns3

#endif // MAMP_ARRAY_HELPER_H
