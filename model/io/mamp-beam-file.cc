// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-beam-file.h"

#include "../common/mamp-degree.h"
#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-text.h"
#include "mamp-output-file.h"

#include "ns3/mamp-decibel.h"

namespace ns3
{

namespace
{

/// Between the directions of a pattern, in degrees.
constexpr int PATTERN_STEP = 5;

/** @return the names of some numbered columns, each after a comma */
std::string
NameColumns(const char* stem, size_t count, const std::vector<const char*>& endings)
{
    std::string names;
    for (size_t k = 0; k < count * endings.size(); ++k)
    {
        names += MampText(",", stem, k / endings.size() + 1, endings[k % endings.size()]);
    }
    return names;
}

/** @return a row for each layer of a codeword, from after its beam's number */
std::vector<std::string>
DescribeLayers(const MampArray& array, const MampPrecoder& precoder, size_t index)
{
    const auto getLayer = [&](Eigen::Index layer) {
        return MampCodeword{precoder.voltages.col(layer), precoder.switches};
    };
    double watts = 0;
    for (uint32_t layer = 0; layer < precoder.GetRank(); ++layer)
    {
        watts += array.GetAvailablePower(getLayer(layer));
    }
    const auto join = [](double first, double second) {
        return "," + mamp::ToText(first) + "," + mamp::ToText(second);
    };
    const std::complex<double> source =
        array.GetFeed().IsMatched() ? 0 : array.GetFeed().GetImpedance();
    const Eigen::MatrixXcd weights = array.GetLayerWeights(precoder);
    std::vector<std::string> rows;
    for (uint32_t layer = 0; layer < precoder.GetRank(); ++layer)
    {
        std::string& row =
            rows.emplace_back(MampText(",", index, ",", precoder.GetRank(), ",", layer + 1));
        for (const uint32_t state : array.GetStates(precoder.switches))
        {
            row += MampText(",", state);
        }
        row += join(source.real(), source.imag());
        const Eigen::VectorXcd volts = array.GetSourceVoltages(getLayer(layer)) / std::sqrt(watts);
        for (Eigen::Index n = 0; n < volts.size(); ++n)
        {
            row += join(std::abs(volts(n)), std::arg(volts(n)) / mamp::DEGREE);
        }
        for (Eigen::Index n = 0; n < weights.rows(); ++n)
        {
            row += join(weights(n, layer).real(), weights(n, layer).imag());
        }
    }
    return rows;
}

void
WriteGains(MampOutputFile& file, const MampGeometry& geometry, const Eigen::MatrixXcd& weights)
{
    file.Write("azimuth_deg,elevation_deg" + NameColumns("beam", weights.cols(), {"_dbi"}) + "\n");
    for (int elevation = -90; elevation <= 90; elevation += PATTERN_STEP)
    {
        for (int azimuth = 0; azimuth < 360; azimuth += PATTERN_STEP)
        {
            const Eigen::MatrixXcd fields = mamp::Multiply(
                geometry.GetFields(azimuth * mamp::DEGREE, (90 - elevation) * mamp::DEGREE),
                weights);
            std::string row = MampText(azimuth, ",", elevation);
            for (Eigen::Index beam = 0; beam < fields.cols(); ++beam)
            {
                // MATLAB and spreadsheets would stumble on -inf.
                const double dbi = MampToDb(std::max(fields.col(beam).squaredNorm(), 1e-20));
                row += "," + mamp::ToText(std::round(1000 * dbi) / 1000);
            }
            file.Write(row + "\n");
        }
    }
}

} // namespace

void
MampBeamFile::Save(const std::string& path, const MampArray& array, const MampCodebook& codebook)
{
    MampOutputFile gains(GetPatternPath(path));
    MampOutputFile beams(path);
    const MampArray fed = codebook.ResolveFeed(array);
    const MampGeometry& geometry = fed.GetGeometry();
    beams.Write("beam,index,rank,layer" +
                NameColumns("state", fed.GetStates(codebook.Get(0).switches).size(), {""}) +
                ",source_r_ohm,source_x_ohm" +
                NameColumns("source", geometry.GetNumActive(), {"_v", "_deg"}) +
                NameColumns("w", geometry.GetNumElements(), {"_re", "_im"}) + "\n");
    Eigen::MatrixXcd weights(geometry.GetNumElements(), 0);
    size_t beam = 0;
    for (uint32_t rank = 1; rank <= codebook.GetMaxRank(); ++rank)
    {
        const std::vector<MampPrecoder> precoders = codebook.GetPrecoders(rank);
        for (size_t index = 0; index < precoders.size(); ++index)
        {
            for (const std::string& row : DescribeLayers(fed, precoders[index], index))
            {
                beams.Write(MampText(++beam, row, "\n"));
            }
        }
        weights.conservativeResize(Eigen::NoChange, beam);
        weights.rightCols(rank * precoders.size()) = codebook.GetLayerWeights(fed, rank);
    }
    WriteGains(gains, geometry, weights);
    gains.Commit();
    beams.Commit();
}

std::string
MampBeamFile::GetPatternPath(const std::string& path)
{
    MampRequire(mamp::GetExtension(path) == "csv",
                "beams are exported as CSV, so the name ",
                path,
                " must end in .csv");
    return std::string(path).insert(path.size() - 4, "-patterns");
}

} // namespace ns3
