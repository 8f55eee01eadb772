// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_KERNELS_H
#define MAMP_KERNELS_H

#include <cstddef>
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

/** \return `count` rounded up to a multiple of `step` */
constexpr uint64_t
RoundUp(uint64_t count, uint64_t step)
{
    return (count + step - 1) / step * step;
}

/** Find the two largest |H w|^2 over a codebook, for one sample in each lane. */
struct RankJob
{
    const float* samples;     ///< [rows][elements][2][lanes]
    const float* weights;     ///< [codewords][elements][2]
    uint32_t rows;            ///< Rows of H
    uint32_t elements;        ///< Columns of H
    uint32_t codewords;       ///< Padded to KERNEL_TILE
    float best[MAX_LANES];    ///< Out: the largest gain
    float second[MAX_LANES];  ///< Out: the next largest
    int32_t index[MAX_LANES]; ///< Out: the codeword of the largest
};

/**
 * With one switch state's whitened beams U in each lane, find the regions for which the largest
 * eigenvalue of U^H R U may reach a threshold.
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
};

/** Add one plane wave to the signal at each element. */
struct WaveJob
{
    const double* positions; ///< [3][elements], in wavelengths
    double* signal;          ///< In and out: [2][elements]
    uint32_t elements;       ///< Padded to DOUBLE_LANES
    double direction[3];     ///< A unit vector
    double amplitude[2];     ///< At the origin
    double turns;            ///< More phase, over 2 pi
};

/** The complex product C = A B. */
struct ProductJob
{
    const double* a;     ///< [2][inner][rows]
    const double* bReal; ///< See the strides
    const double* bImag; ///< Likewise
    size_t innerStride;  ///< From one row of B to the next
    size_t columnStride; ///< From one column of B to the next
    double* c;           ///< Out: [2][columns][rows]
    uint32_t rows;       ///< Padded to DOUBLE_LANES
    uint32_t inner;      ///< Columns of A
    uint32_t columns;    ///< Of B
};

/** Turn each cluster's gains by its Doppler phase, and then again and again by its own step. */
struct TurnJob
{
    static constexpr uint32_t TERMS = 7; ///< Whose sum is a Doppler phase

    const double* gains; ///< [2][columns][clusters]
    const double* rates; ///< [TERMS][clusters]: turns for each unit of a term
    const double* terms; ///< [TERMS]
    const double* steps; ///< [2][clusters], of unit size
    double* turned;      ///< Out: [2][columns][count][clusters]
    uint32_t clusters;   ///< Padded to DOUBLE_LANES
    uint32_t columns;    ///< Of the gains
    uint32_t count;      ///< Powers of the step, from 0
};

/** The kernels for one instruction set. */
struct Kernels
{
    const char* name;                    ///< The instruction set
    uint32_t lanes;                      ///< Floats in a vector
    void (*rank)(RankJob&);              ///< See RankJob
    void (*screen)(const ScreenJob&);    ///< See ScreenJob
    void (*addWave)(const WaveJob&);     ///< See WaveJob
    void (*multiply)(const ProductJob&); ///< See ProductJob
    void (*turn)(const TurnJob&);        ///< See TurnJob
};

/** \return the kernels that this processor can run, widest first */
const std::vector<Kernels>& GetSupportedKernels();

/** \return the kernels in use: the widest, unless UseKernels() chose others */
const Kernels& GetKernels();

/** Use one of GetSupportedKernels(), so that tests and benchmarks can reach them all. */
void UseKernels(const Kernels& kernels);

} // namespace ns3::mamp

#endif // MAMP_KERNELS_H
