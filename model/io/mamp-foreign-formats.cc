// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-foreign-formats.h"

#include "mamp-path-rows.h"

namespace ns3::mamp
{

using namespace std::string_view_literals;

namespace
{

/** A format that users have, and the Python that reads its numbers from FILE. */
struct Format
{
    std::string_view start;
    std::string_view inside; ///< Also in its first bytes
    const char* name;
    std::string_view load;
};

constexpr Format FORMATS[]{
    {"\x89HDF", "", "an HDF5 file", "h5py.File(FILE)['NAME'][()]"},
    {"MATLAB 7.3 MAT", "", "a MATLAB file", "mat73.loadmat(FILE)['NAME']"},
    {"MATLAB 5.0 MAT", "", "a MATLAB file", "scipy.io.loadmat(FILE)['NAME']"},
    {"\x93NUMPY", "", "a NumPy array", "numpy.load(FILE)"},
    {"PK\x03\x04", ".npy", "a NumPy archive", "numpy.load(FILE)['NAME']"},
    {"PK\x03\x04", "data.pkl", "a PyTorch file", "torch.load(FILE).numpy()"},
    {"PK\x03\x04", ".xml", "a workbook", "pandas.read_excel(FILE)"},
    {"PK\x03\x04", "opendocument", "a workbook", "pandas.read_excel(FILE)"},
    {"PK\x03\x04", "", "a zip archive", ""},
    {"\xD0\xCF\x11\xE0", "", "a workbook", "pandas.read_excel(FILE)"},
    {"\x1F\x8B", "", "a gzip archive", ""},
    {"\x80\x02", "", "a Python pickle", "pandas.read_pickle(FILE)"},
    {"\x80\x03", "", "a Python pickle", "pandas.read_pickle(FILE)"},
    {"\x80\x04", "", "a Python pickle", "pandas.read_pickle(FILE)"},
    {"\x80\x05", "", "a Python pickle", "pandas.read_pickle(FILE)"},
    {"PAR1", "\0"sv, "a Parquet file", "pandas.read_parquet(FILE)"},
    {"ARROW1", "\0"sv, "a Feather file", "pandas.read_feather(FILE)"},
    {"CDF", "\0"sv, "a netCDF file", "xarray.open_dataset(FILE)['NAME'].values"},
    {"CITIFILE", "", "a CITIfile", "skrf.io.Citi(FILE).networks[0]['2.4ghz'].z[0]"}};

/** @return what was expected, and the Python that writes x as that */
std::pair<const char*, const char*>
Describe(Wanted wanted)
{
    switch (wanted)
    {
    case Wanted::CHANNELS:
        return {".npy, .mat or CSV", "numpy.save('channels.npy', x)"};
    case Wanted::TOUCHSTONE:
        return {"Touchstone",
                "skrf.Network(f=[2.4], f_unit='GHz', z=x[None]).write_touchstone('array'), for Z "
                "in ohm at 2.4 GHz"};
    case Wanted::PATTERN:
        return {"a far field as text, from CST, Feko or HFSS",
                "numpy.savetxt('port_1.ffd', x, header='0 180 37\\n0 360 73', comments=''), for "
                "rows of Re and Im of E-theta and E-phi at 5 degrees, with phi the faster"};
    case Wanted::PATHS:
        return {"a table of paths as CSV, .npy, .mat or an .npz that is not compressed",
                "pandas.DataFrame(x).to_csv('paths.csv', index=False)"};
    default:
        return {"CSV", "pandas.DataFrame(x).to_csv('table.csv', index=False)"};
    }
}

} // namespace

void
RefuseForeign(const std::string& name, std::string_view bytes, Wanted wanted)
{
    constexpr size_t firstBytes = 4096;
    for (const Format& format : FORMATS)
    {
        if (!StartsWith(bytes, format.start) ||
            bytes.substr(0, firstBytes).find(format.inside) == std::string_view::npos)
        {
            continue;
        }
        const auto [expected, save] = Describe(wanted);
        const std::string found = MampText(name, " is ", format.name, "; expected ", expected);
        MampRequire(wanted != Wanted::PATHS ||
                        (format.inside != ".npy" && format.start[0] != '\x80'),
                    found,
                    CONVERTER_ADVICE);
        MampRequire(!format.load.empty(),
                    found,
                    ". Unpack it: ",
                    format.start[0] == 'P' ? "unzip '" : "gunzip '",
                    name,
                    "'");
        std::string load(format.load);
        load.replace(load.find("FILE"), 4, "'" + name + "'");
        MampFail(found,

                 ". To convert it in Python: x = ",
                 load,
                 "; ",
                 save);
    }
}

} // namespace ns3::mamp
