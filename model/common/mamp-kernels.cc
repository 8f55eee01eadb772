// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-kernels.h"

#include <cmath>
#include <cstddef>

// Inlining into the functions at the end is what compiles a template for an instruction set.
#define MAMP_KERNEL [[gnu::always_inline]] inline
#define MAMP_UNROLL _Pragma("GCC unroll 12")

namespace ns3::mamp
{

namespace
{

/** Vector types of a given width, which may be read from any array of their scalars. */
template <uint32_t Lanes>
struct Vectors
{
    typedef float Floats [[gnu::vector_size(4 * Lanes), gnu::aligned(4), gnu::may_alias]];
    typedef int32_t Ints [[gnu::vector_size(4 * Lanes), gnu::aligned(4), gnu::may_alias]];
    typedef double Doubles [[gnu::vector_size(4 * Lanes), gnu::aligned(8), gnu::may_alias]];
};

/** `Tile` codewords at a time, so that the sums fill the registers. */
template <uint32_t Lanes, uint32_t Tile>
MAMP_KERNEL void
Rank(RankJob& job)
{
    using Floats = typename Vectors<Lanes>::Floats;
    using Ints = typename Vectors<Lanes>::Ints;
    const size_t stride = 2 * size_t{job.elements};
    Floats best = {};
    Floats second = {};
    Ints index = {};
    for (uint32_t first = 0; first < job.codewords; first += Tile)
    {
        Floats gain[Tile] = {};
        const Floats* h = reinterpret_cast<const Floats*>(job.samples);
        for (uint32_t row = 0; row < job.rows; ++row)
        {
            Floats real[Tile] = {};
            Floats imag[Tile] = {};
            const float* w = job.weights + first * stride;
            for (uint32_t n = 0; n < job.elements; ++n, h += 2, w += 2)
            {
                MAMP_UNROLL
                for (uint32_t t = 0; t < Tile; ++t)
                {
                    real[t] += h[0] * w[t * stride];
                    imag[t] += h[1] * w[t * stride];
                    real[t] -= h[1] * w[t * stride + 1];
                    imag[t] += h[0] * w[t * stride + 1];
                }
            }
            MAMP_UNROLL
            for (uint32_t t = 0; t < Tile; ++t)
            {
                gain[t] += real[t] * real[t] + imag[t] * imag[t];
            }
        }
        MAMP_UNROLL
        for (uint32_t t = 0; t < Tile; ++t)
        {
            const Floats loser = gain[t] > best ? best : gain[t];
            second = loser > second ? loser : second;
            index = gain[t] > best ? Ints{} + static_cast<int32_t>(first + t) : index;
            best = gain[t] > best ? gain[t] : best;
        }
    }
    *reinterpret_cast<Floats*>(job.best) = best;
    *reinterpret_cast<Floats*>(job.second) = second;
    *reinterpret_cast<Ints*>(job.index) = index;
}

/**
 * U^H R U is linear in R. Write its coordinates in an orthogonal basis of Hermitian matrices
 * as dot products with R: coordinate 0 is the mean eigenvalue, and the squares of the others
 * sum to the eigenvalues' squared deviation from it. Coordinates are stored in groups of four.
 */
template <uint32_t Lanes>
MAMP_KERNEL void
BuildFeatures(const ScreenJob& job)
{
    using Floats = typename Vectors<Lanes>::Floats;
    const size_t size = job.elements;
    const Floats* beams = reinterpret_cast<const Floats*>(job.beams);
    Floats* features = reinterpret_cast<Floats*>(job.features);
    const auto start = [&](size_t coordinate) {
        return coordinate / 4 * 4 * size * size + coordinate % 4;
    };

    size_t coordinate = job.active;
    for (uint32_t k = 0; k < job.active; ++k)
    {
        for (uint32_t l = k; l < job.active; ++l)
        {
            const Floats* u = beams + 2 * size * k;
            const Floats* v = beams + 2 * size * l;
            const float scale = k == l ? 0.5F : static_cast<float>(M_SQRT1_2);
            Floats* real = features + start(k == l ? k : coordinate++);
            Floats* imag = k == l ? nullptr : features + start(coordinate++);
            size_t at = 0;
            for (size_t j = 0; j < 2 * size; j += 2)
            {
                real[at] = 2 * scale * (u[j] * v[j] + u[j + 1] * v[j + 1]);
                if (imag)
                {
                    imag[at] = 2 * scale * (u[j] * v[j + 1] - u[j + 1] * v[j]);
                }
                at += 4;
                for (size_t i = 0; i < j; i += 2, at += 8)
                {
                    // R_ij multiplies p = conj(u_i) v_j, and its conjugate q = conj(u_j) v_i.
                    const Floats pReal = u[i] * v[j] + u[i + 1] * v[j + 1];
                    const Floats pImag = u[i] * v[j + 1] - u[i + 1] * v[j];
                    const Floats qReal = u[j] * v[i] + u[j + 1] * v[i + 1];
                    const Floats qImag = u[j] * v[i + 1] - u[j + 1] * v[i];
                    real[at] = scale * (pReal + qReal);
                    real[at + 4] = scale * (qImag - pImag);
                    if (imag)
                    {
                        imag[at] = scale * (pImag + qImag);
                        imag[at + 4] = scale * (pReal - qReal);
                    }
                }
            }
        }
    }

    // Turn the diagonal entries into their mean and Helmert's contrasts.
    for (uint32_t k = 1; k < job.active; ++k)
    {
        Floats* mean = features;
        Floats* entry = features + start(k);
        const float scale = std::sqrt(k / (k + 1.0F));
        const float share = 1 / (k + 1.0F);
        for (size_t at = 0; at < 4 * size * size; at += 4)
        {
            const Floats difference = entry[at] - mean[at];
            mean[at] += share * difference;
            entry[at] = scale * difference;
        }
    }
}

/**
 * The largest of n eigenvalues is at most mean + sqrt((n - 1) / n * squared deviation), with
 * equality for n = 2 and for rank one (Samuelson's inequality).
 */
template <uint32_t Lanes, uint32_t Tile>
MAMP_KERNEL void
Screen(const ScreenJob& job)
{
    using Floats = typename Vectors<Lanes>::Floats;
    BuildFeatures<Lanes>(job);
    const size_t length = size_t{job.elements} * job.elements;
    const uint32_t groups = (job.active * job.active + 3) / 4;
    const float spreadScale = (job.active - 1.0F) / job.active;
    const Floats margins = *reinterpret_cast<const Floats*>(job.margins);
    for (uint32_t first = 0; first < job.regions; first += Tile)
    {
        Floats mean[Tile] = {};
        Floats spread[Tile] = {};
        const Floats* f = reinterpret_cast<const Floats*>(job.features);
        for (uint32_t group = 0; group < groups; ++group)
        {
            Floats sum[Tile][4] = {};
            const float* r = job.covariances + first * length;
            for (size_t at = 0; at < length; ++at, f += 4, ++r)
            {
                MAMP_UNROLL
                for (uint32_t t = 0; t < Tile; ++t)
                {
                    MAMP_UNROLL
                    for (uint32_t c = 0; c < 4; ++c)
                    {
                        sum[t][c] += f[c] * r[t * length];
                    }
                }
            }
            MAMP_UNROLL
            for (uint32_t t = 0; t < Tile; ++t)
            {
                if (group == 0)
                {
                    mean[t] = sum[t][0];
                }
                else
                {
                    spread[t] += sum[t][0] * sum[t][0];
                }
                spread[t] += sum[t][1] * sum[t][1] + sum[t][2] * sum[t][2] + sum[t][3] * sum[t][3];
            }
        }
        for (uint32_t t = 0; t < Tile; ++t)
        {
            const Floats shortfall = job.thresholds[first + t] - margins - mean[t];
            const Floats needed = shortfall > 0 ? shortfall : Floats{};
            // GCC 12 reads the wrong lane of a subscripted vector under -fsanitize=undefined.
            float slack[Lanes];
            *reinterpret_cast<Floats*>(slack) = spreadScale * spread[t] - needed * needed;
            uint32_t survivors = 0;
            for (uint32_t lane = 0; lane < Lanes; ++lane)
            {
                survivors |= static_cast<uint32_t>(slack[lane] >= 0) << lane;
            }
            job.survivors[first + t] = survivors;
        }
    }
}

/** Set `real` and `imag` to the parts of exp(j 2 pi turns). */
template <typename Doubles>
MAMP_KERNEL void
SetPhasor(const Doubles& turns, Doubles& real, Doubles& imag)
{
    constexpr double rounder = 0x1.8p52; // adding this leaves no bits for a fraction
    const Doubles half = M_PI * (turns - ((turns + rounder) - rounder));
    // Within a quarter turn, ten terms of Taylor's series reach double precision.
    const Doubles square = half * half;
    Doubles sine = Doubles{} + 1;
    Doubles cosine = sine;
    MAMP_UNROLL
    for (int n = 20; n > 0; n -= 2)
    {
        sine = 1 - square * (1.0 / (n * (n + 1))) * sine;
        cosine = 1 - square * (1.0 / (n * (n - 1))) * cosine;
    }
    sine *= half;
    real = cosine * cosine - sine * sine;
    imag = 2 * sine * cosine;
}

template <uint32_t Lanes>
MAMP_KERNEL void
AddWave(const WaveJob& job)
{
    using Doubles = typename Vectors<Lanes>::Doubles;
    const size_t size = job.elements / (Lanes / 2);
    const Doubles* position = reinterpret_cast<const Doubles*>(job.positions);
    Doubles* signal = reinterpret_cast<Doubles*>(job.signal);
    for (size_t v = 0; v < size; ++v)
    {
        Doubles real;
        Doubles imag;
        SetPhasor(job.turns + job.direction[0] * position[v] +
                      job.direction[1] * position[size + v] +
                      job.direction[2] * position[2 * size + v],
                  real,
                  imag);
        signal[v] += job.amplitude[0] * real - job.amplitude[1] * imag;
        signal[size + v] += job.amplitude[0] * imag + job.amplitude[1] * real;
    }
}

/** `Tile` columns at a time from `first` on, and those left over with a smaller tile. */
template <uint32_t Lanes, uint32_t Tile>
MAMP_KERNEL void
Multiply(const ProductJob& job, size_t first)
{
    using Doubles = typename Vectors<Lanes>::Doubles;
    const size_t size = job.rows / (Lanes / 2);
    const Doubles* aReal = reinterpret_cast<const Doubles*>(job.a);
    const Doubles* aImag = aReal + size * job.inner;
    Doubles* cReal = reinterpret_cast<Doubles*>(job.c);
    Doubles* cImag = cReal + size * job.columns;
    for (; first + Tile <= job.columns; first += Tile)
    {
        for (size_t v = 0; v < size; ++v)
        {
            Doubles real[Tile] = {};
            Doubles imag[Tile] = {};
            for (size_t k = 0; k < job.inner; ++k)
            {
                MAMP_UNROLL
                for (size_t t = 0; t < Tile; ++t)
                {
                    const size_t at = k * job.innerStride + (first + t) * job.columnStride;
                    real[t] += aReal[k * size + v] * job.bReal[at];
                    imag[t] += aImag[k * size + v] * job.bReal[at];
                    real[t] -= aImag[k * size + v] * job.bImag[at];
                    imag[t] += aReal[k * size + v] * job.bImag[at];
                }
            }
            MAMP_UNROLL
            for (size_t t = 0; t < Tile; ++t)
            {
                cReal[(first + t) * size + v] = real[t];
                cImag[(first + t) * size + v] = imag[t];
            }
        }
    }
    if constexpr (Tile > 1)
    {
        Multiply<Lanes, Tile - 1>(job, first);
    }
}

template <uint32_t Lanes>
MAMP_KERNEL void
Turn(const TurnJob& job)
{
    using Doubles = typename Vectors<Lanes>::Doubles;
    const size_t size = job.clusters / (Lanes / 2);
    const Doubles* gains = reinterpret_cast<const Doubles*>(job.gains);
    const Doubles* rates = reinterpret_cast<const Doubles*>(job.rates);
    const Doubles* steps = reinterpret_cast<const Doubles*>(job.steps);
    Doubles* turnedReal = reinterpret_cast<Doubles*>(job.turned);
    Doubles* turnedImag = turnedReal + size * job.columns * job.count;
    for (size_t v = 0; v < size; ++v)
    {
        Doubles turns = {};
        for (size_t term = 0; term < TurnJob::TERMS; ++term)
        {
            turns += rates[term * size + v] * job.terms[term];
        }
        Doubles real;
        Doubles imag;
        SetPhasor(turns, real, imag);
        for (size_t power = 0; power < job.count; ++power)
        {
            for (size_t column = 0; column < job.columns; ++column)
            {
                const Doubles gainReal = gains[column * size + v];
                const Doubles gainImag = gains[(job.columns + column) * size + v];
                const size_t at = (column * job.count + power) * size + v;
                turnedReal[at] = gainReal * real - gainImag * imag;
                turnedImag[at] = gainReal * imag + gainImag * real;
            }
            const Doubles next = real * steps[v] - imag * steps[size + v];
            imag = real * steps[size + v] + imag * steps[v];
            real = next;
        }
    }
}

// NOLINTBEGIN(bugprone-macro-parentheses): an attribute cannot be put in parentheses
#define MAMP_DEFINE_KERNELS(Name, Target, Lanes, Registers)                                        \
    Target void Rank##Name(RankJob& job)                                                           \
    {                                                                                              \
        Rank<Lanes, (Registers)*3 / 8>(job);                                                       \
    }                                                                                              \
    Target void Screen##Name(const ScreenJob& job)                                                 \
    {                                                                                              \
        Screen<Lanes, (Registers)*3 / 16>(job);                                                    \
    }                                                                                              \
    Target void AddWave##Name(const WaveJob& job)                                                  \
    {                                                                                              \
        AddWave<Lanes>(job);                                                                       \
    }                                                                                              \
    Target void Multiply##Name(const ProductJob& job)                                              \
    {                                                                                              \
        Multiply<Lanes, 4>(job, 0);                                                                \
    }                                                                                              \
    Target void Turn##Name(const TurnJob& job)                                                     \
    {                                                                                              \
        Turn<Lanes>(job);                                                                          \
    }                                                                                              \
    constexpr Kernels Name                                                                         \
    {                                                                                              \
#Name, Lanes, Rank##Name, Screen##Name, AddWave##Name, Multiply##Name, Turn##Name          \
    }

// NOLINTEND(bugprone-macro-parentheses)

MAMP_DEFINE_KERNELS(PORTABLE, , 4, 16);
#ifdef __x86_64__
MAMP_DEFINE_KERNELS(AVX2, [[gnu::target("avx2,fma")]], 8, 16);
MAMP_DEFINE_KERNELS(AVX512, [[gnu::target("avx512f,fma")]], 16, 32);
#endif

Kernels&
InUse()
{
    static Kernels kernels = GetSupportedKernels().front();
    return kernels;
}

} // namespace

const std::vector<Kernels>&
GetSupportedKernels()
{
    static const std::vector<Kernels> supported = [] {
        std::vector<Kernels> kernels;
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx512f"))
        {
            kernels.push_back(AVX512);
        }
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        {
            kernels.push_back(AVX2);
        }
#endif
        kernels.push_back(PORTABLE);
        return kernels;
    }();
    return supported;
}

const Kernels&
GetKernels()
{
    return InUse();
}

void
UseKernels(const Kernels& kernels)
{
    InUse() = kernels;
}

} // namespace ns3::mamp
