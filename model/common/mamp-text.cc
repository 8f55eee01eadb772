// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-text.h"

#include <algorithm>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace ns3::mamp
{

namespace
{

/** Puts this thread in the C locale. std::from_chars lacks doubles on compilers still in use. */
class ClassicLocale
{
  public:
    ClassicLocale()
    {
        static const locale_t classic = newlocale(LC_ALL_MASK, "C", nullptr);
        m_previous = uselocale(classic);
    }

    ~ClassicLocale()
    {
        uselocale(m_previous);
    }

  private:
    locale_t m_previous;
};

} // namespace

std::string_view
Trim(std::string_view text)
{
    constexpr std::string_view blanks = " \t\v\f";
    const size_t first = text.find_first_not_of(blanks);
    return first == std::string_view::npos
               ? ""
               : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string
Lower(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
    {
        c = c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
    }
    return lower;
}

bool
StartsWith(std::string_view text, std::string_view prefix)
{
    return text.substr(0, prefix.size()) == prefix;
}

std::vector<std::string_view>
Split(std::string_view text, std::string_view separators)
{
    std::vector<std::string_view> pieces;
    for (size_t start = text.find_first_not_of(separators); start != std::string_view::npos;)
    {
        const size_t end = text.find_first_of(separators, start);
        pieces.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return pieces;
}

std::string
Quote(std::string_view text)
{
    constexpr size_t longest = 40;
    std::string quoted(text.substr(0, longest));
    std::replace_if(
        quoted.begin(),
        quoted.end(),
        [](char c) { return c < ' ' || c > '~'; },
        '?');
    return "'" + quoted + (text.size() > longest ? "...'" : "'");
}

std::string
GetExtension(const std::string& path)
{
    const size_t dot = path.find_last_of("./");
    return dot == std::string::npos || path[dot] == '/' ? "" : Lower(path.substr(dot + 1));
}

std::optional<double>
ToNumber(std::string_view text)
{
#ifdef __cpp_lib_to_chars
    // Several times faster, for the numbers that programs write.
    double quick = 0;
    if (const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), quick);
        error == std::errc() && stop == text.data() + text.size() && std::isfinite(quick))
    {
        return quick;
    }
#endif
    std::string plain(text);
    for (char& c : plain)
    {
        c = c == ',' ? '.' : (c == 'd' || c == 'D' || c == 'E' ? 'e' : c);
        if ((c < '0' || c > '9') && c != '.' && c != 'e' && c != '+' && c != '-')
        {
            return std::nullopt;
        }
    }
    const ClassicLocale classic;
    char* end = nullptr;
    const double value = std::strtod(plain.c_str(), &end);
    return !plain.empty() && *end == '\0' && std::isfinite(value) ? std::optional(value)
                                                                  : std::nullopt;
}

std::optional<double>
ToHertz(std::string_view text)
{
    const size_t unitAt = text.find_last_of("0123456789.") + 1;
    const std::string unit = Lower(Trim(text.substr(unitAt)));
    const std::optional<double> number = ToNumber(Trim(text.substr(0, unitAt)));
    double scale = 1;
    for (const char* name : {"hz", "khz", "mhz", "ghz", "thz"})
    {
        if (number && (unit.empty() || unit == name) && std::isfinite(*number * scale))
        {
            return *number * scale;
        }
        scale *= 1000;
    }
    return std::nullopt;
}

std::pair<std::string, std::string>
SplitComplex(std::string text)
{
    text.erase(std::remove_if(text.begin(),
                              text.end(),
                              [](char c) { return c == ' ' || c == '(' || c == ')'; }),
               text.end());
    if (text.empty() || (text.back() != 'i' && text.back() != 'j'))
    {
        return {text, "0"};
    }
    text.pop_back();
    for (size_t sign = text.size(); sign-- > 1;)
    {
        if ((text[sign] == '+' || text[sign] == '-') && text[sign - 1] != 'e' &&
            text[sign - 1] != 'E')
        {
            if (text[sign - 1] == '+')
            {
                return {text.substr(0, sign - 1), text.substr(sign)}; // 1+-2j
            }
            return {text.substr(0, sign), text.substr(sign)};
        }
    }
    return {"0", text};
}

/** @return a number without blanks or unit, with its j last and a plain minus sign */
static std::string
Tidy(std::string_view typed)
{
    std::string text;
    for (const std::string_view piece : Split(typed, " \t"))
    {
        // A blank between digits stays, as a mark that no number has.
        const bool joins =
            !text.empty() && ToNumber(text.substr(text.size() - 1)) && ToNumber(piece.substr(0, 1));
        text += joins ? "_" : "";
        text += piece;
    }
    const std::pair<std::string_view, const char*> spellings[]{{"\u2212", "-"},
                                                               {"\u03A9", ""},
                                                               {"ohms", ""},
                                                               {"ohm", ""}};
    for (const auto& [from, to] : spellings)
    {
        if (const size_t at = text.find(from); at != std::string::npos)
        {
            text.replace(at, from.size(), to);
        }
    }
    const size_t j = text.find_first_of("ij");
    if (j != std::string::npos && j > 0 && j + 1 < text.size() &&
        (text[j - 1] == '+' || text[j - 1] == '-'))
    {
        text = text.erase(j, 1) + 'j';
    }
    return text;
}

std::optional<std::complex<double>>
ToImpedance(std::string_view text)
{
    const auto [real, imag] = SplitComplex(Tidy(Lower(Trim(text))));
    const std::optional<double> resistance = ToNumber(real);
    const std::optional<double> reactance = ToNumber(imag);
    // A comma could be meant to part the resistance from the reactance.
    if (!resistance || !reactance || text.find(',') != std::string::npos)
    {
        return std::nullopt;
    }
    return std::complex(*resistance, *reactance);
}

std::optional<uint64_t>
ToCount(std::string_view text, uint64_t limit)
{
    // "1,000" could be a thousand or one.
    const bool grouped = text.size() > 4 && text.substr(text.size() - 4) == ",000";
    const double value = ToNumber(text).value_or(-1);
    if (grouped || value < 0 || value != std::floor(value) ||
        value > std::min<double>(limit, 0x1p53))
    {
        return std::nullopt;
    }
    return static_cast<uint64_t>(value);
}

std::string
ToText(double value)
{
    MampRequire(std::isfinite(value), "a result is not a finite number");
    const ClassicLocale classic;
    char text[32];
    for (int digits = 15; digits <= 17; ++digits)
    {
        std::snprintf(text, sizeof(text), "%.*g", digits, value + 0.0);
        if (std::strtod(text, nullptr) == value)
        {
            break;
        }
    }
    return text;
}

} // namespace ns3::mamp
