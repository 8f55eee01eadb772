// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_KERNELS_H
#define MAMP_KERNELS_H

#include <complex>
#include <cstdint>
#include <vector>

// The inner loops of training and fading, compiled for each vector width and chosen at run time.
// They take bare arrays, so that no Eigen type is ever compiled for two instruction sets. Shapes
// are in brackets, last index fastest; a 2 is the real and the imaginary part.

namespace ns3::mamp
{

/// Codeword and region counts are padded to a multiple of this.
constexpr uint32_t KERNEL_TILE = 12;
/// The most floats in a vector.
constexpr uint32_t MAX_LANES = 16;
/// The most doubles in a vector.
constexpr uint32_t DOUBLE_LANES = MAX_LANES / 2;
/// The relative rounding error of one float operation.
constexpr double FLOAT_ROUNDING = 0x1p-24;

/** @return `count` rounded up to a multiple of `step` */
constexpr uint64_t
RoundUp(uint64_t count, uint64_t step)
{
    return (count + step - 1) / step * step;
}

/** @return a bound on the error in a difference of two |H w|^2, for H and w at most of unit norm */
constexpr double
GetRankMargin(uint32_t rows, uint32_t elements)
{
    return (12.0 * (elements + 1) + 2.0 * (rows + 2)) * FLOAT_ROUNDING;
}

/** Find the two largest |H w|^2 over a codebook, for one sample in each lane. */
struct RankJob
{
    const float* samples;    ///< [rows][elements][2][lanes]
    const float* weights;    ///< [codewords][elements][2]
    uint32_t rows;           ///< Rows of H
    uint32_t elements;       ///< Columns of H
    uint32_t codewords;      ///< Padded to KERNEL_TILE
    float best[MAX_LANES];   ///< Out: the largest gain
    float second[MAX_LANES]; ///< Out: the next largest

    int32_t index[MAX_LANES]; ///< Out: the codeword of the largest
};

/** Find |H w|^2 for every codeword from H^H H, which is the quicker way for an H of many rows. */
struct PowerJob
{
    static constexpr uint32_t TILE = 2 * MAX_LANES; ///< Codewords are padded to a multiple of it

    const float* channel; ///< [rows][elements][2], and then MAX_LANES zeros
    const float* weights; ///< [codewords / lanes][elements][2][lanes]
    float* scratch;       ///< [2][stride][stride][2]
    float* powers;        ///< Out: [codewords]
    size_t rows;          ///< Of H
    size_t elements;      ///< Columns of H
    size_t stride;        ///< Those, padded to DOUBLE_LANES
    size_t codewords;     ///< Padded to TILE
};

/** For one sample in each lane, find what H makes of each codeword of two layers. */
struct GramJob
{
    const float* samples; ///< As a RankJob's
    const float* weights; ///< [codewords][layers][elements][2]
    /// Out: [3][codewords][lanes]: |H w|^2 of each layer, then the squared size of their product.
    float* grams;
    uint32_t rows;      ///< Rows of H
    uint32_t elements;  ///< Columns of H
    uint32_t codewords; ///< Padded to half of KERNEL_TILE
};

/** Put values, times a scale, in one lane of a job's samples, weights or beams. */
inline void
PackLane(const std::complex<double>* values, size_t count, double scale, size_t lanes, float* lane)
{
    for (size_t n = 0; n < count; ++n)
    {
        lane[2 * n * lanes] = scale * values[n].real();
        lane[(2 * n + 1) * lanes] = scale * values[n].imag();
    }
}

/**
 * With one switch state's whitened beams U in each lane, find the regions for which
 * GetLayerEigenvalue() of U^H R U may reach a threshold.
 */
struct ScreenJob
{
    const float* beams; ///< [active][elements][2][lanes]
    /// [regions][elements^2]: for each column of R, its diagonal entry, then 2 Re and 2 Im of
    /// each entry above it.
    const float* covariances;
    const float* thresholds; ///< [regions]
    const float* margins;    ///< [lanes]: bounds on the rounding error
    float* features;         ///< Scratch: [RoundUp(active^2, 4)][elements^2][lanes]
    uint32_t* survivors;     ///< Out: [regions], one bit for each lane
    uint32_t active;         ///< Columns of U
    uint32_t elements;       ///< Rows of U
    uint32_t regions;        ///< Padded to KERNEL_TILE
    uint32_t layers;         ///< 1 or 2
};

/** Add plane waves to the signals at some elements. */
struct WaveJob
{
    /** One of the waves. */
    struct Wave
    {
        double direction[3]; ///< A unit vector
        double amplitude[2]; ///< At the origin
        double turns;        ///< More phase, over 2 pi
        size_t signal;       ///< The one that it adds to
    };

    const double* positions; ///< [3][elements], in wavelengths
    const Wave* waves;       ///< [count]
    double* signals;         ///< In and out: [signals][2][elements]
    float* each;             ///< Out, unless null: [count][stride][2], with each wave by itself
    size_t count;            ///< How many waves
    size_t elements;         ///< Padded to DOUBLE_LANES
    size_t stride;           ///< At least the elements
};

/** Work out exp(j 2 pi turns). */
struct PhasorJob
{
    const double* turns; ///< [count]
    double* real;        ///< Out: [count]
    double* imag;        ///< Out: [count]
    size_t count;        ///< Padded to DOUBLE_LANES
};

/** Sum the clusters that reach one element, with their Doppler, at evenly spaced frequencies. */
struct SweepJob
{
    static constexpr uint32_t TERMS = 7;               ///< Whose sum is a Doppler phase
    static constexpr uint32_t TILE = 3 * DOUBLE_LANES; ///< Clusters are padded to a multiple of it

    const double* gains;   ///< [elements][2][clusters], at the first frequency
    const double* weights; ///< [columns][elements][2]; null for a column for each element
    const double* rates;   ///< [TERMS][clusters]: turns for each unit of a term
    const double* terms;   ///< [TERMS]
    const double* steps;   ///< [2][clusters]: what each frequency multiplies by, of unit size
    double* sums;          ///< In and out: [columns][stride][2]
    uint32_t clusters;     ///< Padded to TILE
    uint32_t elements;     ///< That send
    uint32_t columns;      ///< Of the result
    uint32_t stride;       ///< At least the frequencies
    uint32_t frequencies;  ///< How many
};

/** Tabulate each cluster's phasor at evenly spaced frequencies, in single precision. */
struct TableJob
{
    static constexpr uint32_t TILE = 4 * MAX_LANES; ///< Frequencies are padded to a multiple of it

    const float* turns;   ///< [clusters], at the first frequency
    const float* steps;   ///< [clusters]: the turns that each frequency adds
    float* table;         ///< Out: [frequencies / lanes / 4][clusters][4][2][lanes]
    uint32_t clusters;    ///< How many
    uint32_t frequencies; ///< Padded to TILE
};

/** Add what one layer of a beam brings through such a table's clusters to a user's sums. */
struct HearJob
{
    const float* table;   ///< From a TableJob
    const float* gains;   ///< [branches][allElements][stride][2]
    const float* weights; ///< [terms][elements][2]
    const float* basis;   ///< [terms][frequencies]: what each term is multiplied by
    const float* density; ///< [frequencies]: what is sent
    const float* next;    ///< Gains of the same size that the next job reads, to load meanwhile
    float* scratch;    ///< Out: [branches][2][frequencies] of amplitudes, then room for [4][stride]
    float* sums;       ///< In and out: [frequencies] of power
    float gain;        ///< Of the path
    uint32_t clusters; ///< How many
    uint32_t stride;   ///< Those, padded to DOUBLE_LANES
    uint32_t frequencies; ///< Padded to TableJob::TILE
    uint32_t branches;    ///< That receive
    uint32_t elements;    ///< That send
    uint32_t allElements; ///< From one branch's gains to the next
    uint32_t terms;       ///< Of the weights' series
};

/** The kernels for one instruction set. */
struct Kernels
{
    const char* name;                  ///< The instruction set
    uint32_t lanes;                    ///< Floats in a vector
    void (*rank)(RankJob&);            ///< See RankJob
    void (*power)(const PowerJob&);    ///< See PowerJob
    void (*gram)(const GramJob&);      ///< See GramJob
    void (*screen)(const ScreenJob&);  ///< See ScreenJob
    void (*addWaves)(const WaveJob&);  ///< See WaveJob
    void (*turn)(const PhasorJob&);    ///< See PhasorJob
    void (*sweep)(const SweepJob&);    ///< See SweepJob
    void (*tabulate)(const TableJob&); ///< See TableJob
    void (*hear)(const HearJob&);      ///< See HearJob
};

/** @return the kernels that this processor can run, widest first */
const std::vector<Kernels>& GetSupportedKernels();

/** @return the kernels in use: the widest, unless UseKernels() chose others */
const Kernels& GetKernels();

/** Use one of GetSupportedKernels(), so that tests and benchmarks can reach them all. */
void UseKernels(const Kernels& kernels);

} // namespace ns3::mamp

#endif // MAMP_KERNELS_H
