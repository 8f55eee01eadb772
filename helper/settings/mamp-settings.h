// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SETTINGS_H
#define MAMP_SETTINGS_H

#include "ns3/object-factory.h"

#include <map>
#include <optional>
#include <string>

namespace ns3
{

namespace mamp
{
struct Given;
}

/**
 * @ingroup mamp
 * Every attribute of the module, as one value. Each has the value that was given to it, or one that
 * follows from those, or else its built-in one. An attribute is named in full, as for
 * Config::SetDefault().
 *
 * It takes the place of this module's defaults, so a script can hold several. Those of other
 * modules, such as ns-3's channel model and IP stack, still apply.
 * @code
 * const MampSettings rural = MampSettings::FromDefaults()
 *                                .WithDesign("director-16")
 *                                .With("ns3::MampSpectrumChannel::Scenario", "RMa");
 * const auto study = rural.Create<MampUmiStudy>();
 * @endcode
 */
class MampSettings
{
  public:
    /** Settings to which nothing is given, whatever the defaults are. */
    MampSettings() = default;

    /** @return what flags, Config::SetDefault(), a ConfigStore and NS_ATTRIBUTE_DEFAULT give now */
    static MampSettings FromDefaults();

    /**
     * @param attribute one of this module's, of a subclass of its types, or of ns3::TcpSocket,
     * which reaches the connections of a MampTrafficHelper
     * @param value its value; throws MampError if that is out of range or of another type
     * @return these settings, with that one given
     */
    [[nodiscard]] MampSettings With(const std::string& attribute,
                                    const AttributeValue& value) const;
    /**
     * @param attribute its full name, as for the other overload
     * @param text its value as a flag takes it, such as 28GHz
     * @return these settings, with that one given
     */
    [[nodiscard]] MampSettings With(const std::string& attribute, const std::string& text) const;
    /**
     * @param design a built-in one such as pin-16, or a file from MampDesignHelper::Save()
     * @return these settings, with the design's positions, loads, feed, coupling and training
     */
    [[nodiscard]] MampSettings WithDesign(const std::string& design) const;

    /**
     * @tparam Value the attribute's value class, such as DoubleValue
     * @param attribute its full name
     * @return its value
     */
    template <typename Value>
    auto Get(const std::string& attribute) const
    {
        Value value;
        Read(attribute, value);
        return value.Get();
    }

    /**
     * @tparam T a helper, a study or a model class
     * @return a new one with these settings, which a helper or a study hands on to all that it
     * makes
     */
    template <typename T>
    Ptr<T> Create() const
    {
        return DynamicCast<T>(Create(T::GetTypeId()));
    }

    /**
     * @param type the type to make
     * @return the same as Create<T>()
     */
    Ptr<Object> Create(TypeId type) const;

  private:
    friend struct mamp::Given;

    /** Copy an attribute's value; throws MampError if it is of another class. */
    void Read(const std::string& attribute, AttributeValue& value) const;

    std::map<std::string, Ptr<const AttributeValue>> m_given; ///< The given values, by full name
};

/**
 * @ingroup mamp
 * The base class by which helpers and studies remember their MampSettings. One that
 * MampSettings::Create() has made keeps those settings. Any other takes the defaults as they are
 * when it is used.
 */
class MampSettingsHolder
{
  public:
    virtual ~MampSettingsHolder() = default;

  protected:
    /** @return the settings of all that this object makes */
    MampSettings GetSettings() const;
    /** @return whether it has settings of its own */
    bool KeepsSettings() const;

  private:
    friend class MampSettings;

    std::optional<MampSettings> m_settings; ///< Empty to follow the defaults
};

} // namespace ns3

#endif // MAMP_SETTINGS_H
